import { schemeTableau10 } from 'd3-scale-chromatic';
import { extent } from './camera.js';
import { colourScale } from './colour-scale.js';
import { INK, legend, short, textWidth, type Drawing } from './figure.js';
import type { Skin } from './skin.js';
import type { SvgOptions } from './options.js';

const PLOT = { width: 640, height: 380 };
/** Points in one column, a quarter of a pixel wide, are drawn as a stroke from the lowest to the highest. */
const COLUMNS = 4 * PLOT.width;

/** The graph of each component over x, and their key. `values` has the components at each node of the skin. */
export function graph(skin: Skin, values: Float64Array, { range, mesh }: SvgOptions): [plot: Drawing, key: Drawing] {
  const xs = skin.positions();
  const components = values.length / xs.length;
  const [left, right] = extent(xs);
  const across = colourScale(left, right, String, false);
  const up = colourScale(...(range ?? extent(values)), String, range === undefined);
  const x = (node: number): number => (PLOT.width * (xs[node]! - left)) / (right - left);
  const start = (patch: number): number => Math.min(x(skin.offsets[patch]!), x(skin.offsets[patch + 1]! - 1));
  const starts = Float64Array.from({ length: skin.count }, (_, patch) => start(patch));
  const order = Int32Array.from(starts.keys()).sort((a, b) => starts[a]! - starts[b]!);
  const curves = Array.from({ length: components }, (_, c) => {
    const y = (node: number): number => PLOT.height * (1 - up.place(values[node * components + c]!));
    return { label: `component ${c}`, colour: schemeTableau10[c % 10]!, path: curvePath(skin, order, x, y) };
  });
  const margin = 8 + Math.max(...up.ticks.map(({ label }) => textWidth(label)));
  const columns = across.ticks.map(({ at, label }) => ({ at: short(PLOT.width * at), label }));
  const rows = up.ticks.map(({ at, label }) => ({ at: short(PLOT.height * (1 - at)), label }));
  const rules = [
    ...columns.map(({ at }) => `M${at} 0v${PLOT.height}`),
    ...rows.map(({ at }) => `M0 ${at}h${PLOT.width}`),
  ];
  const vertices = mesh ? Array.from(new Set(starts.map(Math.round)), (at) => `M${at} ${PLOT.height}v-7`) : [];
  const elements = [
    `<g transform="translate(${Math.round(margin)} 0)">`,
    `<path stroke="#e1e4e8" d="${rules.join('')}"/>`,
    `<path fill="none" stroke="${INK}" d="M0 0H${PLOT.width}V${PLOT.height}H0z${vertices.join('')}"/>`,
    ...columns.map(({ at, label }) => `<text x="${at}" y="${PLOT.height + 18}" text-anchor="middle">${label}</text>`),
    ...rows.map(({ at, label }) => `<text x="-8" y="${at}" text-anchor="end" dy="0.35em">${label}</text>`),
    ...curves.map(
      ({ colour, path }) =>
        `<path fill="none" stroke="${colour}" stroke-width="2" stroke-linejoin="round" d="${path}"/>`,
    ),
    '</g>',
  ];
  return [{ width: margin + PLOT.width, height: PLOT.height + 22, elements }, legend(components > 1 ? curves : [])];
}

/** The line breaks at a jump or a gap between two cells. */
function curvePath(skin: Skin, order: Int32Array, x: (node: number) => number, y: (node: number) => number): string {
  const columns: { move: boolean; x: number; first: number; low: number; high: number; last: number }[] = [];
  const columnOf = (at: number): number => Math.round((at * COLUMNS) / PLOT.width);
  for (const patch of order) {
    const [first, last] = [skin.offsets[patch]!, skin.offsets[patch + 1]! - 1];
    for (let i = 0; i <= last - first; i++) {
      const node = x(first) < x(last) ? first + i : last - i;
      const [at, height, open] = [x(node), y(node), columns.at(-1)];
      const isNear = open !== undefined && columnOf(open.x) === columnOf(at);
      const jumps = i === 0 && isNear && skin.count < PLOT.width && Math.abs(open.last - height) > 0.5;
      if (isNear && !jumps) {
        open.low = Math.min(open.low, height);
        open.high = Math.max(open.high, height);
        open.last = height;
      } else columns.push({ move: i === 0, x: at, first: height, low: height, high: height, last: height });
    }
  }
  return columns
    .map(({ move, x, first, low, high, last }) => {
      const stroke = high - low > 0.5 ? [low, high, last].map((to) => `V${short(to)}`).join('') : '';
      return `${move ? 'M' : 'L'}${short(x)} ${short(first)}${stroke}`;
    })
    .join('');
}
