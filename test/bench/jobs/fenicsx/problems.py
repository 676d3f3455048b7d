"""The discrete problems of ../problems.ts. Each returns the number of unknowns and the same values."""
import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem import petsc
from petsc4py import PETSc
from slepc4py import SLEPc
from ufl import div, dot, grad, inner

from solvers import TOLERANCE, form, matrix, newton, rigid_motions, solver


def heat(model):
    V = fem.FunctionSpace(model.mesh, ("Lagrange", 2))
    u, v, T = ufl.TrialFunction(V), ufl.TestFunction(V), fem.Function(V)
    K = fem.Function(fem.FunctionSpace(model.mesh, ("DG", 0)))
    K.x.array[:] = np.where(model.materials == model.groups["copper"], 400, 200)
    A = matrix(K * inner(grad(u), grad(v)) * model.dx + 40 * u * v * model.ds("air"))
    b = petsc.assemble_vector(form(5e4 * v * model.ds("chip") + 40 * 20 * v * model.ds("air")))
    solver(A).solve(b, T.vector)
    return A.size[0], [model.mean(T, "chip"), model.mean(T, "air")]


def bolted_steel(model, degree, E=210e9, nu=0.3):
    V = fem.VectorFunctionSpace(model.mesh, ("Lagrange", degree))
    u, v = ufl.TrialFunction(V), ufl.TestFunction(V)
    mu, lam = E / (2 + 2 * nu), E * nu / ((1 + nu) * (1 - 2 * nu))
    bcs = [fem.dirichletbc(np.zeros(3), model.dofs_on(V, "bolts"), V)]
    K = matrix((2 * mu * inner(ufl.sym(grad(u)), grad(v)) + lam * div(u) * div(v)) * model.dx, bcs)
    return V, u, v, bcs, K


def solid(model, degree):
    V, _, v, bcs, K = bolted_steel(model, degree)
    K.setNearNullSpace(rigid_motions(V))
    b, u = petsc.assemble_vector(form((1e6 * v[1] - 3e6 * v[2]) * model.ds("pin"))), fem.Function(V)
    petsc.set_bc(b, bcs)
    solver(K).solve(b, u.vector)
    return K.size[0], [model.mean(u[0], "pin"), model.mean(u[2], "pin")]


def modes(model):
    _, u, v, bcs, K = bolted_steel(model, 2)
    eps = SLEPc.EPS().create(model.mesh.comm)
    eps.setOperators(K, matrix(7850 * dot(u, v) * model.dx, bcs, diagonal=0.0))
    eps.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    eps.setDimensions(6)
    eps.setTarget(0)
    eps.setTolerances(TOLERANCE)
    eps.setFromOptions()
    eps.solve()
    return K.size[0], [np.sqrt(eps.getEigenvalue(i).real) / (2 * np.pi) for i in (0, 5)]


def stokes(model):
    V, Q = fem.VectorFunctionSpace(model.mesh, ("Lagrange", 2)), fem.FunctionSpace(model.mesh, ("Lagrange", 1))
    u, v, p, q = ufl.TrialFunction(V), ufl.TestFunction(V), ufl.TrialFunction(Q), ufl.TestFunction(Q)
    g, pressure = fem.Function(V), fem.Function(Q)
    g.interpolate(lambda x: np.outer([1, 0, 0], 16 * x[1] * (1 - x[1]) * x[2] * (1 - x[2])))
    g.x.array.reshape(-1, 3)[model.dofs_on(V, "walls", "obstacle")] = 0
    bcs = [fem.dirichletbc(g, model.dofs_on(V, "inlet", "walls", "obstacle"))]
    a = form([[inner(grad(u), grad(v)) * model.dx, -p * div(v) * model.dx], [-q * div(u) * model.dx, None]])
    A = petsc.create_matrix_nest(a)
    A.getNestSubMatrix(0, 0).setOption(PETSc.Mat.Option.IGNORE_ZERO_ENTRIES, True)  # the components are not coupled
    petsc.assemble_matrix_nest(A, a, bcs)
    A.assemble()
    b = PETSc.Vec().createNest([g.vector.duplicate(), pressure.vector.duplicate()])
    petsc.apply_lifting_nest(b, a, bcs)
    petsc.set_bc_nest(b, [bcs, []])
    blocks = [[A.getNestSubMatrix(0, 0), None], [None, matrix(p * q * model.dx)]]
    ksp = solver(A, PETSc.Mat().createNest(blocks))
    ksp.getPC().setFieldSplitIS(*zip("up", A.getNestISs()[0]))
    x = b.duplicate()
    ksp.solve(b, x)
    pressure.x.array[:] = x.getNestSubVecs()[1].array
    return A.size[0], [model.mean(pressure, "inlet"), model.mean(pressure, "obstacle")]


def rubber(model, mu=1e6, lam=4e6):
    V = fem.VectorFunctionSpace(model.mesh, ("Lagrange", 1))
    u, v = fem.Function(V), ufl.TestFunction(V)
    F = ufl.Identity(3) + grad(u)
    stress = mu * F + (lam * ufl.ln(ufl.det(F)) - mu) * ufl.inv(F).T
    residual = inner(stress, grad(v)) * ufl.dx(degree=1) - (1e5 * v[0] + 4e5 * v[2]) * model.ds("top")
    newton(residual, u, [fem.dirichletbc(np.zeros(3), model.dofs_on(V, "base"), V)], rigid_motions(V))
    return u.vector.size, [model.mean(u[0], "top"), model.mean(u[2], "top")]


def heat_steps(model, dt=2):
    V = fem.FunctionSpace(model.mesh, ("Lagrange", 2))
    u, v, T = ufl.TrialFunction(V), ufl.TestFunction(V), fem.Function(V)
    bcs = [fem.dirichletbc(20.0, model.dofs_on(V, "cold"), V)]
    m = 3.6e6 / dt * u * v * model.dx
    a = m + 50 * inner(grad(u), grad(v)) * model.dx + 100 * u * v * model.ds("air")
    M, ksp = matrix(m), solver(matrix(a, bcs))
    load = petsc.assemble_vector(form(5e4 * v * model.ds("heaters") + 100 * 20 * v * model.ds("air")))
    petsc.apply_lifting(load, [form(a)], [bcs])
    T.x.array[:], b = 20, load.duplicate()
    for _ in range(100):
        M.multAdd(T.vector, load, b)
        petsc.set_bc(b, bcs)
        ksp.solve(b, T.vector)
    return b.size, [model.mean(T, "heaters"), model.mean(T, "air")]


def navier_stokes(model):
    cell = model.mesh.ufl_cell()
    W = fem.FunctionSpace(model.mesh, ufl.VectorElement("Lagrange", cell, 2) * ufl.FiniteElement("Lagrange", cell, 1))
    w = fem.Function(W)
    (u, p), (v, q) = ufl.split(w), ufl.TestFunctions(W)
    w.sub(0).sub(0).interpolate(lambda x: (x[0] < 1e-12) * 1.2 * x[1] * (0.41 - x[1]) / 0.41**2)
    bcs = [fem.dirichletbc(fem.Function(W), model.dofs_on(W.sub(0), "inlet", "walls", "obstacle"))]
    residual = 0.001 * inner(grad(u), grad(v)) + dot(grad(u) * u, v) - p * div(v) - q * div(u)
    newton(residual * ufl.dx(degree=4), w, bcs)
    return w.vector.size, [model.mean(p, "inlet"), model.mean(p, "obstacle")]


PROBLEMS = {
    "heat": heat,
    "linearSolid": lambda model: solid(model, 1),
    "quadraticSolid": lambda model: solid(model, 2),
    "modes": modes,
    "stokes": stokes,
    "navierStokes": navier_stokes,
    "rubber": rubber,
    "heatSteps": heat_steps,
}
