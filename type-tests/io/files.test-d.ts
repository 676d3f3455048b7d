import { parseGmsh, toMatrixMarket, toVtu, type Dim, type Grid, type GridFunction } from 'barchan';
import { readGmsh, writeSvg, writeVtu } from 'barchan/node';
import { expectType } from 'tsd';

declare const u: GridFunction<2>;
declare const perhaps: 3 | undefined;

// Both readers put a dimension in the type only where it is surely stated.
expectType<Grid<2, 2>>(parseGmsh('', { dim: 2 }));
expectType<Grid<2, 2>>(await readGmsh('', { dim: 2 }));
expectType<Grid<2, 3>>(parseGmsh('', { dim: 2, dimWorld: 3 }));
expectType<Grid<2, 3>>(await readGmsh('', { dim: 2, dimWorld: 3 }));
expectType<Grid<Dim, 3>>(parseGmsh('', { dim: perhaps, dimWorld: 3 }));
expectType<Grid<Dim, 3>>(await readGmsh('', { dim: perhaps, dimWorld: 3 }));
expectType<Grid>(parseGmsh('', { dim: 2, dimWorld: perhaps }));
expectType<Grid>(await readGmsh('', { dim: 2, dimWorld: perhaps }));
export const read = <D extends Dim>(dim: D): Promise<Grid<D>> => readGmsh('', { dim });

// A Blob takes no view of a buffer that may be shared.
expectType<Uint8Array<ArrayBuffer>>(toVtu(u));
expectType<Uint8Array<ArrayBuffer>>(toMatrixMarket(u.coefficients));

// @ts-expect-error The path goes first.
await writeVtu({ u }, 'u.vtu');
// @ts-expect-error A space has no values.
await writeVtu('u.vtu', u.space);
// @ts-expect-error A picture shows one function.
await writeSvg('u.svg', { u });
