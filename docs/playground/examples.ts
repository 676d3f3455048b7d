import type { MeshSource, Problem } from './protocol.js';

export interface Example {
  readonly title: string;
  readonly note: string;
  readonly source: MeshSource;
  readonly problem: Problem;
}

export const examples: Readonly<Record<string, Example>> = {
  plate: {
    title: 'Heated plate',
    note: 'NAFEMS T4. The published temperature at (0.6, 0.2) is 18.25 °C.',
    source: { url: new URL('../examples/meshes/plate.msh', import.meta.url).href },
    problem: {
      equation: 'heat',
      degree: 2,
      parameters: { K: '52', f: '0' },
      conditions: [
        { on: 'hot', kind: 'dirichlet', values: ['100'] },
        { on: 'right', kind: 'robin', values: ['750', '0'] },
        { on: 'top', kind: 'robin', values: ['750', '0'] },
      ],
      probe: '0.6, 0.2',
    },
  },
  beam: {
    title: 'Cantilever',
    note: 'A steel beam with a load at its tip. Beam theory, FL³/3EI, gives a deflection of 4.32 mm.',
    source: { box: { cells: [18, 3, 3], upper: [6, 1, 1] } },
    problem: {
      equation: 'elasticity',
      degree: 2,
      parameters: {},
      conditions: [
        { on: 'x0', kind: 'dirichlet', values: [] },
        { on: 'x1', kind: 'traction', values: ['0', '0', '-1e6'] },
      ],
      probe: '6, 0.5, 0.5',
    },
  },
  cylinder: {
    title: 'Flow past a cylinder',
    note: 'DFG 2D-1: Navier-Stokes at a Reynolds number of 20, on curved cells.',
    source: { url: new URL('../examples/meshes/cylinder.msh', import.meta.url).href },
    problem: {
      equation: 'flow',
      degree: 2,
      parameters: { mu: '0.001' },
      conditions: [
        { on: 'inlet', kind: 'dirichlet', values: ['1.2*y*(0.41-y)/0.41^2', '0'] },
        { on: 'walls', kind: 'dirichlet', values: [] },
        { on: 'cylinder', kind: 'dirichlet', values: [] },
      ],
      probe: '0.5, 0.2',
    },
  },
  torch: {
    title: 'Moving torch',
    note: 'A source of heat circles over a sheet whose edges are kept cold.',
    source: { box: { cells: [32, 32] } },
    problem: {
      equation: 'transient',
      degree: 2,
      parameters: {
        K: '0.01',
        f: '1000*exp(-300*((x-0.5-0.3*cos(2*pi*t))^2 + (y-0.5-0.3*sin(2*pi*t))^2))',
        end: '0.9',
        dt: '0.01',
      },
      conditions: [{ kind: 'dirichlet', values: ['0'] }],
      probe: '0.5, 0.2',
    },
  },
};

/** The start for a mesh of the user's: a heated body, cooled so that its surface has something to show. */
export const cooling: Problem = {
  equation: 'heat',
  degree: 1,
  parameters: {},
  conditions: [{ kind: 'robin', values: ['10', '0'] }],
  probe: '',
};
