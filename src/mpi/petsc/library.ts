import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { communicator } from '../communicator.js';
import { addressOf, loadLibrary, stringAt, type Library, type NativeFunction } from '../native.js';

/** The functions in use. `Object` is any PETSc object, `Int` a PetscInt and `Comm` an MPI communicator. */
const PARAMETERS = {
  PetscInitializeNoArguments: '',
  PetscFinalize: '',
  PetscPushErrorHandler: 'uintptr_t, void *',
  PetscErrorMessage: 'int, void *, void *',
  PetscHasExternalPackage: 'str, void *',
  PetscOptionsCreate: 'void *',
  PetscOptionsDestroy: 'void *',
  PetscOptionsPush: 'Object',
  PetscOptionsPop: '',
  PetscOptionsSetValue: 'Object, str, str',
  PetscOptionsInsertString: 'Object, str',
  PetscOptionsGetInt: 'Object, str, str, void *, void *',
  PetscOptionsGetScalar: 'Object, str, str, void *, void *',
  PetscOptionsUsed: 'Object, str, void *',
  VecCreateMPIWithArray: 'Comm, Int, Int, Int, void *, void *',
  VecDestroy: 'void *',
  MatCreate: 'Comm, void *',
  MatDestroy: 'void *',
  MatSetSizes: 'Object, Int, Int, Int, Int',
  MatSetBlockSize: 'Object, Int',
  MatSetType: 'Object, str',
  MatSetPreallocationCOO: 'Object, intptr_t, void *, void *',
  MatSetValuesCOO: 'Object, void *, int',
  MatNullSpaceCreate: 'Comm, int, Int, void *, void *',
  MatNullSpaceDestroy: 'void *',
  MatSetNearNullSpace: 'Object, Object',
  KSPCreate: 'Comm, void *',
  KSPDestroy: 'void *',
  KSPSetOperators: 'Object, Object, Object',
  KSPSetFromOptions: 'Object',
  KSPSetUp: 'Object',
  KSPSetTolerances: 'Object, double, double, double, Int',
  KSPSetResidualHistory: 'Object, void *, Int, int',
  KSPSolve: 'Object, Object, Object',
  KSPGetIterationNumber: 'Object, void *',
  KSPGetConvergedReason: 'Object, void *',
  KSPGetConvergedReasonString: 'Object, void *',
};

type Name = keyof typeof PARAMETERS;

/** Debian puts the version in the file's name. */
const VERSIONS = ['3.24', '3.23', '3.22', '3.21', '3.20', '3.19', '3.18'];

/** PETSc, started. */
export class Petsc {
  /** Whether PetscInt has 64 bits. */
  readonly isWide: boolean = false;
  private readonly functions = new Map<Name, NativeFunction>();
  private readonly library: Library;

  constructor() {
    const { finalizers } = communicator();
    const versioned = VERSIONS.flatMap((version) => [`libpetsc_real.so.${version}`, `libpetsc.so.${version}`]);
    this.library = loadLibrary({
      name: 'PETSc',
      variable: 'BARCHAN_PETSC_LIBRARY',
      files: ['libpetsc.so', 'libpetsc.dylib', ...versioned],
      debianPackages: 'libpetsc-real-dev',
    });
    // Signals are Node's to handle.
    this.call('PetscOptionsSetValue', 0, '-no_signal_handler', null);
    this.call('PetscInitializeNoArguments');
    finalizers.push(() => this.bound('PetscFinalize')());
    this.call('PetscPushErrorHandler', addressOf(this.library, 'PetscReturnErrorHandler'), null);

    // The bytes into which PETSc reads a number show how wide its types are.
    const [integer, scalar] = [new Int32Array(2), Float64Array.of(7, 7)];
    this.call('PetscOptionsSetValue', 0, '-barchan_probe', '-1');
    this.call('PetscOptionsGetInt', 0, null, '-barchan_probe', integer, null);
    this.call('PetscOptionsGetScalar', 0, null, '-barchan_probe', scalar, null);
    this.isWide = integer[1] === -1;
    if (scalar[0] !== -1 || scalar[1] !== 7)
      throw new BarchanError(
        'unsupported',
        'This PETSc is not built for real numbers in double precision; set BARCHAN_PETSC_LIBRARY to one that is',
      );
  }

  /** Throws if the function reports an error. */
  call(name: Name, ...args: unknown[]): void {
    const code = this.bound(name)(...args);
    if (code === 0) return;
    const [general, specific] = [new BigUint64Array(1), new BigUint64Array(1)];
    this.bound('PetscErrorMessage')(code, general, specific);
    const cause = stringAt(specific[0]!).trim() || stringAt(general[0]!);
    throw new BarchanError('invalid-argument', `PETSc failed in ${name} with error ${code}: ${cause}`);
  }

  /** The pointer that a function writes to its last parameter. */
  pointer(name: Name, ...args: unknown[]): bigint {
    const out = new BigUint64Array(1);
    this.call(name, ...args, out);
    return out[0]!;
  }

  /** The small integer, enumerator or flag that a function writes to its last parameter. */
  integer(name: Name, ...args: unknown[]): number {
    const out = new Int32Array(2);
    this.call(name, ...args, out);
    return out[0]!;
  }

  destroy(kind: 'PetscOptions' | 'Vec' | 'Mat' | 'MatNullSpace' | 'KSP', object: bigint): void {
    this.call(`${kind}Destroy`, BigUint64Array.of(object));
  }

  /** Whether PETSc was built with another library. */
  has(name: 'hypre' | 'mumps'): boolean {
    return this.integer('PetscHasExternalPackage', name) !== 0;
  }

  /** An array of PetscInt. */
  indices(values: Float64Array): Int32Array | BigInt64Array {
    return this.isWide ? BigInt64Array.from(values, BigInt) : new Int32Array(values);
  }

  private bound(name: Name): NativeFunction {
    return memo(this.functions, name, () => {
      const parameters = PARAMETERS[name]
        .replaceAll('Object', 'uintptr_t')
        .replaceAll('Int', this.isWide ? 'int64_t' : 'int32_t')
        .replaceAll('Comm', communicator().mpi.handleType);
      return this.library.func(`int ${name}(${parameters})`);
    });
  }
}

let started: Petsc | undefined;

export function petscLibrary(): Petsc {
  return (started ??= new Petsc());
}
