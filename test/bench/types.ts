/** `npm run bench:types`: what each operation costs the compiler, beside type-fest. It fails past a budget. */
import { countInstantiations } from './instantiations.js';

interface Operation {
  readonly ours: string;
  /** The same in type-fest, where it has it. */
  readonly theirs?: string;
  readonly budget: number;
  readonly mustWin?: boolean;
}

const ADDITION_BUDGET = 3500;
const entries = (count: number) => Array.from({ length: count }, (_, i) => i).join(', ');

// Each budget leaves about a quarter of headroom.
const operations: Record<string, Operation> = {
  'plus(2, 3)': { ours: 'Hybrid.plus(2, 3)', theirs: 'Sum<2, 3>', budget: 1000 },
  'plus(900, 90)': { ours: 'Hybrid.plus(900, 90)', theirs: 'Sum<900, 90>', budget: 1200, mustWin: true },
  'minus(900, 90)': { ours: 'Hybrid.minus(900, 90)', theirs: 'Subtract<900, 90>', budget: 1500 },
  'max(900, 90)': { ours: 'Hybrid.max(900, 90)', theirs: 'GreaterThan<900, 90>', budget: 700 },
  'min(900, 90)': { ours: 'Hybrid.min(900, 90)', theirs: 'LessThan<900, 90>', budget: 700 },
  'equalTo(900, 90)': { ours: 'Hybrid.equalTo(900, 90)', theirs: 'IsEqual<900, 90>', budget: 200 },
  'size, 200 entries': { ours: `Hybrid.size([${entries(200)}])`, budget: 800 },
  'elementAt, 200 entries': { ours: `Hybrid.elementAt([${entries(200)}], 150)`, budget: 3700 },
  'forEach, 200 entries': { ours: `Hybrid.forEach([${entries(200)}], (value, i) => value + i)`, budget: 7500 },
  'switchCases, 10 cases': { ours: `Hybrid.switchCases([${entries(10)}], 7, String)`, budget: 1200 },
  'integralRange(100)': { ours: '[...Hybrid.integralRange(100)]', theirs: 'IntRange<0, 100>', budget: 11000 },
  'pushBack, 64 entries': { ours: `toolkit.pushBack([${entries(63)}], 1)`, budget: 1200 },
  'reverse, 64 entries': {
    ours: `toolkit.reverse([${entries(64)}])`,
    theirs: `ArrayReverse<[${entries(64)}]>`,
    budget: 7500,
  },
  'child, depth 2': {
    ours: 'toolkit.child(toolkit.composite(toolkit.power(toolkit.leaf(0), 2)), [0, 1])',
    budget: 1000,
  },
};

// The dearest operands have 15 digits and share little, since the compiler remembers each column that it has added.
const long = [987654321098765, 135792468013579, 864209753186420, 999999999999999, 100000000000000, -246813579024681];
const additions = long.flatMap((a) => long.flatMap((b) => [`Hybrid.plus(${a}, ${b})`, `Hybrid.minus(${a}, ${b})`]));

const costOfCall = (call: string) =>
  countInstantiations(
    `import * as toolkit from 'barchan/toolkit'; import { Hybrid } from 'barchan/toolkit'; export const result = ${call};`,
  );
const costOfType = (type: string) => countInstantiations(`export declare const result: import('type-fest').${type};`);

const rows = Object.entries(operations).map(([name, { ours, theirs, budget, mustWin }]) => {
  const rival = theirs === undefined ? undefined : costOfType(theirs);
  return { name, cost: costOfCall(ours), rival, budget: mustWin ? Math.min(budget, rival! - 1) : budget };
});
rows.push({
  name: `dearest of ${additions.length} 15-digit sums`,
  cost: Math.max(...additions.map(costOfCall)),
  rival: undefined,
  budget: ADDITION_BUDGET,
});

console.log('| Instantiations | Barchan | type-fest | Budget |\n|---|--:|--:|--:|');
for (const { name, cost, rival, budget } of rows) console.log(`| ${name} | ${cost} | ${rival ?? ''} | ${budget} |`);
for (const { name, cost, budget } of rows.filter((row) => row.cost > row.budget)) {
  console.error(`${name} costs ${cost} instantiations, past its budget of ${budget}.`);
  process.exitCode = 1;
}
