import { reduce } from '../../base/communicator.js';
import { BarchanError } from '../../base/errors.js';
import { communicator } from '../communicator.js';
import { stringAt } from '../native.js';
import { ALONE, type Layout } from './layout.js';
import type { Petsc } from './library.js';
import { optionNames } from './methods.js';
import type { DistributedSystem } from './system.js';

const INSERT_VALUES = 1;
const UNCHANGED = -2;
const LONGEST_HISTORY = 10_001;

/** What PETSc needs to know of a system. */
export interface Problem {
  readonly system: DistributedSystem;
  readonly layout: Layout;
  readonly nearNullSpace: readonly Float64Array[];
}

/** The outcome of one KSPSolve. */
export interface Pass {
  readonly solution: Float64Array;
  /** The residual's norm after each iteration. */
  readonly norms: readonly number[];
  /** The name of the KSPConvergedReason, if that is a failure. */
  readonly divergence: string | undefined;
}

/** PETSc's matrix and solver for one system. All its processes must make each call, `destroy` too. */
export class Ksp {
  private readonly comm: bigint | number;
  private readonly database: bigint;
  private readonly ksp: bigint;
  /** PETSc points into these. */
  private readonly history = new Float64Array(LONGEST_HISTORY);
  private modes: Float64Array[] = [];

  constructor(
    private readonly petsc: Petsc,
    private readonly problem: Problem,
    private readonly options: string,
    /** The options that the program named, which must all take effect. */
    private readonly required: readonly string[],
  ) {
    const { handles } = communicator().mpi;
    this.comm = problem.system.distribution.communicator === ALONE ? handles.self : handles.world;
    this.database = petsc.pointer('PetscOptionsCreate');
    this.ksp = petsc.pointer('KSPCreate', this.comm);
    try {
      petsc.call('PetscOptionsInsertString', this.database, options);
      this.withOptions(() => {
        this.setMatrix();
        petsc.call('KSPSetFromOptions', this.ksp);
        petsc.call('KSPSetResidualHistory', this.ksp, this.history, LONGEST_HISTORY, 1);
        petsc.call('KSPSetUp', this.ksp);
      });
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Solves from a start of zero. */
  solve(b: Float64Array, tolerance: number): Pass {
    const { petsc, ksp } = this;
    const { system, layout } = this.problem;
    if (!optionNames(this.options).includes('ksp_rtol'))
      petsc.call('KSPSetTolerances', ksp, tolerance, UNCHANGED, UNCHANGED, UNCHANGED);
    const x = new Float64Array(layout.owned.length);
    this.history.fill(0);
    this.withVectors([this.ownedPart(b), x], (vectors) => {
      this.withOptions(() => {
        petsc.call('KSPSolve', ksp, ...vectors);
      });
    });
    this.refuseUnusedOptions();

    const solution = new Float64Array(b.length);
    layout.owned.forEach((i, position) => (solution[i] = system.isLone[i] ? 0 : x[position]!));
    system.distribution.synchronise(solution);
    const hasDiverged = petsc.integer('KSPGetConvergedReason', ksp) < 0;
    return {
      solution,
      norms: Array.from(this.history.subarray(1, petsc.integer('KSPGetIterationNumber', ksp) + 1)),
      divergence: hasDiverged ? stringAt(petsc.pointer('KSPGetConvergedReasonString', ksp)) : undefined,
    };
  }

  destroy(): void {
    this.petsc.destroy('KSP', this.ksp);
    this.petsc.destroy('PetscOptions', this.database);
  }

  private setMatrix(): void {
    const { petsc, problem } = this;
    const { ownedCount, globalSize } = problem.system.distribution;
    if (!petsc.isWide && globalSize >= 2 ** 31)
      throw new BarchanError('limit-exceeded', `${globalSize} unknowns need a PETSc built --with-64-bit-indices`);
    const { rows, columns, values } = entriesOf(problem);
    const matrix = petsc.pointer('MatCreate', this.comm);
    try {
      petsc.call('MatSetSizes', matrix, ownedCount, ownedCount, globalSize, globalSize);
      petsc.call('MatSetBlockSize', matrix, problem.layout.blockSize);
      petsc.call('MatSetType', matrix, 'aij');
      petsc.call('MatSetPreallocationCOO', matrix, values.length, petsc.indices(rows), petsc.indices(columns));
      petsc.call('MatSetValuesCOO', matrix, values, INSERT_VALUES);
      if (problem.nearNullSpace.length > 0) this.setNearNullSpace(matrix);
      petsc.call('KSPSetOperators', this.ksp, matrix, matrix);
    } finally {
      // The solver holds a reference of its own.
      petsc.destroy('Mat', matrix);
    }
  }

  private setNearNullSpace(matrix: bigint): void {
    const { petsc, problem } = this;
    this.modes = problem.system.orthonormalised(problem.nearNullSpace).map((mode) => this.ownedPart(mode));
    this.withVectors(this.modes, (vectors) => {
      const space = petsc.pointer('MatNullSpaceCreate', this.comm, 0, vectors.length, BigUint64Array.from(vectors));
      petsc.call('MatSetNearNullSpace', matrix, space);
      petsc.destroy('MatNullSpace', space);
    });
  }

  /** Parts of a preconditioner read their options as late as the first solve. */
  private refuseUnusedOptions(): void {
    for (const name of this.required) {
      const isUsed = this.petsc.integer('PetscOptionsUsed', this.database, name);
      if (reduce(this.problem.system.distribution.communicator, isUsed, 'max') === 0)
        throw new BarchanError(
          'invalid-argument',
          `PETSc did not use the option -${name}. Check its spelling, and name its method with -ksp_type or -pc_type`,
        );
    }
  }

  private ownedPart(x: Float64Array): Float64Array {
    const { owned } = this.problem.layout;
    return new Float64Array(owned.length).map((_, position) => x[owned[position]!]!);
  }

  /** Lends the arrays to PETSc as vectors. */
  private withVectors(arrays: readonly Float64Array[], work: (vectors: bigint[]) => void): void {
    const { system, layout } = this.problem;
    const sizes = [layout.blockSize, layout.owned.length, system.distribution.globalSize];
    // V8 moves a short array about until its buffer is asked for.
    const vectors = arrays.map(({ buffer }) =>
      this.petsc.pointer('VecCreateMPIWithArray', this.comm, ...sizes, buffer),
    );
    try {
      work(vectors);
    } finally {
      for (const vector of vectors) this.petsc.destroy('Vec', vector);
    }
  }

  /** Each solver has its own options, which are PETSc's only ones while it works. */
  private withOptions(work: () => void): void {
    this.petsc.call('PetscOptionsPush', this.database);
    try {
      work();
    } finally {
      this.petsc.call('PetscOptionsPop');
    }
  }
}

/**
 * This process's terms of the matrix, which PETSc sends to the owners of their rows and adds up. The columns of lone
 * rows are left out, since corrections vanish there, and every row gets a diagonal entry.
 */
function entriesOf({ system, layout }: Problem): Record<'rows' | 'columns' | 'values', Float64Array> {
  const { A, isLone } = system;
  const room = A.values.length + layout.owned.length;
  const [rows, columns, values] = [new Float64Array(room), new Float64Array(room), new Float64Array(room)];
  const regularisation = system.regularisation();
  let count = 0;
  const add = (i: number, j: number, value: number): void => {
    rows[count] = layout.globalIndex[i]!;
    columns[count] = layout.globalIndex[j]!;
    values[count++] = value;
  };
  for (let i = 0; i < A.rows; i++) {
    if (system.distribution.isOwned[i]) add(i, i, system.diagonal[i]! + regularisation[i]!);
    for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++) {
      const j = A.columnIndex[k]!;
      if (j !== i && A.values[k] !== 0 && !isLone[j]) add(i, j, A.values[k]!);
    }
  }
  return { rows: rows.subarray(0, count), columns: columns.subarray(0, count), values: values.subarray(0, count) };
}
