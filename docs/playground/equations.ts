// What the form offers for each equation. worker/simulate.ts gives the entries their meaning.

export interface Equation {
  readonly label: string;
  readonly formula: string;
  readonly degrees: readonly number[];
  readonly parameters: Readonly<Record<string, readonly [label: string, initial: string]>>;
  /** Boundary conditions, with the names of their values; `'vector'` has one for each axis. */
  readonly kinds: Readonly<Record<string, readonly [label: string, values: readonly string[] | 'vector']>>;
}

const thermal = {
  natural: ['Insulated', []],
  dirichlet: ['Temperature', ['T']],
  neumann: ['Outward flux', ['q']],
  robin: ['Convection', ['h', 'ambient']],
} as const;

export type EquationName = 'heat' | 'transient' | 'elasticity' | 'flow';

export const equations: Readonly<Record<EquationName, Equation>> = {
  heat: {
    label: 'Steady heat',
    formula: '−∇·(K∇T) = f',
    degrees: [1, 2, 3],
    parameters: { K: ['Conductivity K', '1'], f: ['Source f', '1'] },
    kinds: thermal,
  },
  transient: {
    label: 'Transient heat',
    formula: '∂T/∂t − ∇·(K∇T) = f, from T = 0',
    degrees: [1, 2, 3],
    parameters: { K: ['Diffusivity K', '1'], f: ['Source f', '1'], end: ['End time', '1'], dt: ['Time step', '0.02'] },
    kinds: thermal,
  },
  elasticity: {
    label: 'Elasticity',
    formula: '−∇·σ(u) = 0; plane stress in 2D',
    degrees: [1, 2, 3],
    parameters: { E: ['Young’s modulus', '200e9'], nu: ['Poisson’s ratio', '0.3'] },
    kinds: {
      natural: ['Free', []],
      dirichlet: ['Displacement', 'vector'],
      roller: ['Roller', []],
      traction: ['Traction', 'vector'],
      pressure: ['Pressure', ['p']],
    },
  },
  flow: {
    label: 'Steady flow',
    formula: '(u·∇)u − μΔu + ∇p = 0, ∇·u = 0',
    degrees: [2, 3],
    parameters: { mu: ['Viscosity μ', '1'] },
    kinds: { natural: ['Outlet', []], dirichlet: ['Velocity', 'vector'], pressure: ['Pressure', ['p']] },
  },
};
