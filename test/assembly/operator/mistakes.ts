/* Every mistake in a definition, for every flag and method. The names are spelt out here, apart from the library's table. */

export type Members = Readonly<Record<string, boolean | 'method'>>;

export interface Mistake {
  readonly members: Members;
  /** A call on `problem`, the grid operator, where the fault shows only in use. */
  readonly use?: string;
  /** What the first line of the message must hold. */
  readonly says: RegExp;
}

const PLACES = ['Volume', 'VolumePostSkeleton', 'Skeleton', 'Boundary'];

const required = [
  ...PLACES.flatMap((place) => ['Pattern', 'Alpha', 'Lambda'].map((kind) => kind + place)),
  'SkipEntity',
  'SkipIntersection',
].map((name) => ({ flag: `do${name}`, method: name[0]!.toLowerCase() + name.slice(1) }));

const optional = PLACES.flatMap((place) =>
  ['jacobian', 'jacobianApply'].map((kind) => ({ flag: `doAlpha${place}`, method: kind + place })),
);

const methods = [...required, ...optional];
const flags = [...required.map(({ flag }) => flag), 'doSkeletonTwoSided'];

const misspelt = (name: string, member: true | 'method'): Mistake => ({
  members: { [name]: member },
  says: new RegExp(`${name} is not a flag or method`),
});

const nearMiss = (name: string, member: true | 'method', meant: string): Mistake => ({
  members: { [name]: member },
  says: new RegExp(`${name} is not .*; did you mean ${meant}\\?`),
});

export const mistakes: Mistake[] = [
  ...required.map(({ flag, method }) => ({
    members: { [flag]: true },
    says: new RegExp(`missing method ${method}, which ${flag} `),
  })),
  ...methods.map(({ flag, method }) => ({
    members: { [method]: 'method' as const },
    says: new RegExp(`${method} is never called: set ${flag} to true`),
  })),
  ...flags.map((flag) => misspelt(flag.slice(0, -1), true)),
  ...methods.map(({ method }) => misspelt(method.slice(0, -1), 'method')),
  ...Object.entries({
    islinear: 'isLinear',
    doalphaVolume: 'doAlphaVolume',
    constant_jacobian: 'constantJacobian',
  }).map(([name, meant]) => nearMiss(name, true, meant)),
  ...Object.entries({
    prestep: 'preStep',
    alpha_volume: 'alphaVolume',
    alphaVOLUME: 'alphaVolume',
    jacobian_apply_skeleton: 'jacobianApplySkeleton',
  }).map(([name, meant]) => nearMiss(name, 'method', meant)),
  ...PLACES.flatMap((place) => {
    const members: Members = { [`doAlpha${place}`]: true, [`alpha${place}`]: 'method' };
    const cure = (kind: string): RegExp => new RegExp(`missing method ${kind}${place}[:,].* withNumericalJacobian`);
    return [
      { members, use: 'problem.jacobian(x)', says: cure('jacobian') },
      { members, use: 'solve(problem)', says: cure('jacobian') },
      { members, use: 'problem.jacobianApply(x, x)', says: cure('jacobianApply') },
    ];
  }),
];

/** Each flag alone with its methods, and then all together. */
export const correct: Members[] = [...required.map(({ flag }) => [flag]), flags].map((on) => ({
  ...Object.fromEntries(on.map((flag) => [flag, true])),
  ...Object.fromEntries(methods.filter(({ flag }) => on.includes(flag)).map(({ method }) => [method, 'method'])),
}));

function body(members: Members, flag: (name: string, value: boolean) => string, separator: string): string {
  return Object.entries(members)
    .map(([name, value]) => (value === 'method' ? `${name}() { return false; }` : flag(name, value)))
    .join(separator);
}

const fields = (members: Members, modifier = ''): string =>
  body(members, (name, value) => `${modifier}${name} = ${value};`, ' ');

/** The ways to write an operator, as expressions. All but the last are JavaScript too. */
export const forms = {
  literal: (members: Members) => `{ ${body(members, (name, value) => `${name}: ${value}`, ', ')} }`,
  subclass: (members: Members) => `new (class extends (class { ${fields(members)} }) { speed = 1; })()`,
  'class with readonly flags': (members: Members) =>
    `new (class { private speed = 1; ${fields(members, 'readonly ')} getTime() { return this.speed; } })()`,
};

/** One line that defines an operator on `space`, and uses it. */
export function statement(spec: string, use = 'problem.residual(x)'): string {
  return `{ const problem = gridOperator(space, defineLocalOperator(space, ${spec})); ${use}; }`;
}
