import { RoutineWriter, Variable, type Call } from './routine.js';

/** What a cell needs: nothing, its volume terms, or those and more. */
export const SKIP = 0;
export const VOLUME = 1;
export const VOLUME_AND_MORE = 2;

/** What changes from one run of a loop to the next. */
export interface LoopInput {
  readonly x: Float64Array;
  /** The direction in which the Jacobian is applied. */
  readonly z: Float64Array | undefined;
  /** The vector, or the values of the matrix, that is added to. */
  readonly out: Float64Array;
  readonly factor: number;
}

/** As an argument: a member of the loop's input. */
export const fromInput = (member: keyof LoopInput): Variable => new Variable(() => `$${member}`);

/** As an argument: the entry of the current cell. */
export const atCell = (table: Int32Array): Variable => new Variable((writer) => `${writer.name(table)}[$cell]`);

/** As an argument: the entry of the current step. */
export const atStep = (table: Int32Array): Variable => new Variable((writer) => `${writer.name(table)}[$step]`);

/** The work on cells of one shape, all affine or all not. */
export interface CellPlan {
  /** The cell of each step; without it, the steps are the cells. */
  readonly order: Int32Array | undefined;
  readonly shapes: Uint8Array;
  readonly shapeId: number;
  /** Gives whether the cell is affine. */
  readonly load: Call;
  readonly isAffine: boolean;
  readonly cursor: { index: number; loaded: number; affine: boolean };
  readonly before: readonly Call[];
  /** The operator's methods. The first argument of these three is their `this`. */
  readonly methods: readonly Call[];
  /** Does the rest of a cell whose plan went stale in its methods. */
  readonly completeCell: Call;
  /** Visits what follows the volume. */
  readonly visitMore: Call;
  /** A method that asks for something new makes the plan stale. */
  readonly points: { readonly isStale: boolean };
  readonly after: readonly Call[];
  /** Holds the other quadrature rules that the methods used. */
  readonly scope: { readonly active: unknown; finish(): void };
  readonly leave: readonly Call[];
}

/** As an argument: the caller of the loop. */
export const theHost = (): Variable => new Variable(() => '$host');

/** Works from step `from` towards `to` as far as its plan fits, and returns the first step that is not done. */
export type CellLoop = (from: number, to: number, needs: Uint8Array, input: LoopInput, host: object) => number;

/**
 * A call that V8 does not inline. An operator's method then has the whole budget for inlining to itself, and the
 * loop's optimised code serves every operator and outlives them.
 */
function opaqueCall(writer: RoutineWriter, { kernel, args }: Call): string {
  return `${writer.name(kernel)}.call(${args.map((arg) => writer.name(arg)).join(', ')});`;
}

/** The traversal's own steps for a cell, as one function. */
export function cellLoop(plan: CellPlan): CellLoop {
  const writer = new RoutineWriter();
  const [cursor, points, scope] = [writer.name(plan.cursor), writer.name(plan.points), writer.name(plan.scope)];
  const methods = plan.methods.map((method) => opaqueCall(writer, method));
  const body = `
    const { x: $x, z: $z, out: $out, factor: $factor } = $input;
    ${cursor}.affine = ${plan.isAffine};
    for (let $step = $from; $step < $to; $step++) {
      const $cell = ${plan.order ? `${writer.name(plan.order)}[$step]` : '$step'};
      const $need = $needs[$cell];
      if ($need === ${SKIP}) continue;
      if (${writer.name(plan.shapes)}[$cell] !== ${plan.shapeId}) return $step;
      ${writer.calls([plan.load])}
      if ($result !== ${plan.isAffine}) { ${cursor}.loaded = -1; return $step; }
      ${cursor}.index = ${cursor}.loaded = $cell;
      ${writer.calls(plan.before)}
      ${methods.join('\n')}
      if (${points}.isStale === true) { ${opaqueCall(writer, plan.completeCell)} return $step + 1; }
      ${writer.calls(plan.after)}
      if (${scope}.active !== undefined) ${scope}.finish();
      if ($need === ${VOLUME_AND_MORE}) {
        ${opaqueCall(writer, plan.visitMore)}
        if (${points}.isStale === true) $to = $step + 1;
      }
      ${writer.calls(plan.leave)}
    }
    return $to;`;
  return writer.finish('$from, $to, $needs, $input, $host', body) as CellLoop;
}
