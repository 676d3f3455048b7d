import type { SolverHints } from '../../linalg/solver.js';
import type { Petsc } from './library.js';
import type { DistributedSystem } from './system.js';

/** A way to solve, as PETSc's options. The user's come after these, and so override them. */
export interface Method {
  readonly name: string;
  readonly options: string;
}

/** Up to this many unknowns, factors cost next to nothing. */
const SMALL = 2000;

/** The iterations that multigrid gets before factors take over. */
const PATIENCE = 500;

/** Pivoting in a saddle point outgrows MUMPS's usual estimate of its memory. */
const MUMPS = '-pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100';

/** The names in a string of options, without their dashes. */
export function optionNames(options: string): string[] {
  return Array.from(options.matchAll(/(?:^|\s)-([a-z]\S*)/gi), (match) => match[1]!.toLowerCase());
}

/** The methods to try in turn. A user who names a method gets that one alone. */
export function methodsFor(petsc: Petsc, system: DistributedSystem, hints: SolverHints, options: string): Method[] {
  const names = optionNames(options);
  const isElliptic = system.hasPositiveDiagonal();
  const krylov = names.includes('ksp_type')
    ? ''
    : `-ksp_type ${isElliptic && hints.symmetric ? 'cg' : 'gmres -ksp_gmres_restart 100'} -ksp_norm_type unpreconditioned`;
  const factors = petsc.has('mumps') ? MUMPS : '';
  if (names.includes('pc_type')) {
    const asksForFactors = /-pc_type\s+(lu|cholesky)\b/i.test(options);
    return [{ name: 'the given options', options: `${krylov} ${asksForFactors ? factors : ''}` }];
  }

  const direct = { name: 'LU factors', options: `-ksp_type preonly -pc_type lu ${factors}` };
  const tunesIteration = names.some((name) => /^(pc_(hypre|gamg|mg)|mg_|ksp_(type|gmres|cg|max_it))/.test(name));
  if (!isElliptic || (!tunesIteration && system.distribution.globalSize <= SMALL)) return [direct];
  // Only GAMG makes use of rigid-body modes.
  const [name, preconditioner] =
    hints.nearNullSpace?.length || !petsc.has('hypre')
      ? ['GAMG', '-pc_type gamg']
      : [
          'hypre',
          '-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4',
        ];
  if (names.includes('ksp_type') || names.includes('ksp_max_it'))
    return [{ name, options: `${krylov} ${preconditioner}` }];
  return [{ name, options: `${krylov} ${preconditioner} -ksp_max_it ${PATIENCE}` }, direct];
}
