"""Assembly, linear solvers and Newton's method. The methods come from PETSc's options."""
import numpy as np
import ufl
from dolfinx import fem, la
from dolfinx.fem import petsc
from petsc4py import PETSc

TOLERANCE = 1e-10  # Barchan's default


def form(expression):
    return fem.form(expression, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native", "-g0"]})


def matrix(a, bcs=(), symmetric=True, **options):
    A = petsc.assemble_matrix(form(a), list(bcs), **options)
    A.assemble()
    A.setOption(PETSc.Mat.Option.SPD, symmetric)
    return A


def solver(A, P=None):
    ksp = PETSc.KSP().create(A.comm)
    ksp.setOperators(A, P)
    ksp.setTolerances(rtol=TOLERANCE, max_it=5000)
    ksp.setFromOptions()
    return ksp


def rigid_motions(V):
    x = V.tabulate_dof_coordinates()
    modes = [np.tile(e, len(x)) for e in np.eye(3)] + [np.cross(e, x).ravel() for e in np.eye(3)]
    vectors = [PETSc.Vec().createWithArray(mode, bsize=3) for mode in modes]
    la.orthonormalize(vectors)
    return PETSc.NullSpace().create(vectors=vectors)


def newton(F, u, bcs, near_null_space=None):
    """`u` must meet its Dirichlet values. Linear solves are as loose as quadratic convergence allows."""
    residual, jacobian = form(F), form(ufl.derivative(F, u))
    A, step, norms = petsc.create_matrix(jacobian), u.vector.duplicate(), []
    if near_null_space:
        A.setNearNullSpace(near_null_space)
    ksp = solver(A)
    for _ in range(50):
        b = petsc.assemble_vector(residual)
        petsc.set_bc(b, bcs, scale=0.0)
        norms.append(b.norm())
        if norms[-1] <= TOLERANCE * norms[0]:
            return
        A.zeroEntries()
        petsc.assemble_matrix(A, jacobian, bcs)
        A.assemble()
        rate = norms[-1] / norms[-2] if len(norms) > 1 else 1
        ksp.setTolerances(rtol=min(1e-3, max(rate**2, 0.1 * TOLERANCE * norms[0] / norms[-1])))
        ksp.solve(b, step)
        petsc.set_bc(step, bcs, scale=0.0)
        u.vector.axpy(-1, step)
    raise RuntimeError("Newton's method did not converge")
