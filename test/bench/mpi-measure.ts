// One launch of mpi.ts: Poisson with Q1 on the cells that follow REPEATS on the command line. Prints a line of JSON.
import { diffusion, functionSpace, gridOperator, integrate, lagrange, solve } from 'barchan';
import { structuredGrid, world } from 'barchan/mpi';
import { communicator } from '../../src/mpi/communicator.js';
import { distributionOf } from '../../src/spaces/distribution.js';
import { timed } from './timed.js';

/** Each figure is the largest among the processes. */
export interface Measurement {
  readonly processes: number;
  readonly unknowns: number;
  readonly setup: number;
  /** A residual and a Jacobian. */
  readonly assemble: number;
  /** All of `solve`, with its assembly and the preconditioner's set-up. */
  readonly solve: number;
  readonly peakMB: number;
  readonly integral: number;
  /** What a process sends through `exchange` until the space is numbered. */
  readonly setupBytes: number;
  /** What a process sends and receives in one update of the ghosts of a vector, and with how many others. */
  readonly ghostBytes: number;
  readonly neighbours: number;
}

const [repeats, ...cells] = process.argv.slice(2).map(Number) as [number, number, number];
const { rank, size, max, barrier } = world();

function best(count: number, work: () => unknown): number {
  const times = Array.from({ length: count }, () => {
    barrier();
    return max(timed(work)[0]);
  });
  return Math.min(...times);
}

const processes = communicator();
const [exchange, swap] = [processes.exchange.bind(processes), processes.swap.bind(processes)];
let [exchanged, swapped, neighbours] = [0, 0, 0];
processes.exchange = (messages) => {
  for (const [to, message] of messages) if (to !== rank) exchanged += message.byteLength;
  return exchange(messages);
};
processes.swap = (list) => {
  const lengths = list.map(({ send, receive }) => send.byteLength + receive.byteLength);
  [swapped, neighbours] = [lengths.reduce((a, b) => a + b, 0), lengths.filter((length) => length > 0).length];
  swap(list);
};

const [setup, { space, operator, x, matrix }] = timed(() => {
  const space = functionSpace(structuredGrid({ cells, shape: 'cube' }), lagrange(1));
  const operator = gridOperator(space, diffusion(space, { K: 1, f: 1, boundary: [{ dirichlet: 0 }] }));
  const x = new Float64Array(space.size).fill(1);
  return { space, operator, x, matrix: operator.jacobian(x) };
});
const distribution = distributionOf(space);
distribution?.synchronise(x);
const messages = { setupBytes: max(exchanged), ghostBytes: max(swapped), neighbours: max(neighbours) };

const residual = new Float64Array(space.size);
const assemble = best(5 * repeats, () => [operator.residual(x, residual), operator.jacobian(x, matrix)]);
let integral = NaN;
let peakMB: number | undefined;
const solveTimes = Array.from({ length: repeats }, () => {
  barrier();
  const [seconds, u] = timed(() => solve(operator));
  // Later repeats would add whatever the collector has not yet freed.
  peakMB ??= max(process.resourceUsage().maxRSS / 1024);
  integral = integrate(u);
  return max(seconds);
});

const measurement: Measurement = {
  processes: size,
  unknowns: distribution?.globalSize ?? space.size,
  setup: max(setup),
  assemble,
  solve: Math.min(...solveTimes),
  peakMB: peakMB!,
  integral,
  ...messages,
};
if (rank === 0) console.log(JSON.stringify(measurement));
