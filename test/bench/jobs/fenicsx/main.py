"""Solves one problem on one mesh with FEniCSx 0.5.2, and prints a line of JSON. Arguments: PROBLEM SHAPE MESH.msh

Each job has the fastest solver that we found. PETSC_OPTIONS overrides it.
"""
import json
import resource
import sys
import time

from petsc4py import PETSc

from model import Model
from problems import PROBLEMS

CHOLESKY = {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "mumps"}
MULTIGRID = {"ksp_type": "cg", "pc_type": "gamg"}
BOOMERAMG = {"strong_threshold": 0.5, "coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4, "agg_nl": 1}


def prefixed(prefix, options):
    return {prefix + name: value for name, value in options.items()}


SOLVERS = {
    ("heat", "heat-sink"): MULTIGRID,
    ("heat", "hot-spot"): {"ksp_type": "cg", "pc_type": "hypre", **prefixed("pc_hypre_boomeramg_", BOOMERAMG)},
    ("quadraticSolid", "bracket"): CHOLESKY,
    ("quadraticSolid", "bearing"): CHOLESKY,
    ("linearSolid", "link"): MULTIGRID,
    ("modes", "bracket"): {"st_type": "sinvert", **prefixed("st_", CHOLESKY)},
    ("stokes", "channel"): {
        "ksp_type": "minres",
        "pc_type": "fieldsplit",
        "pc_fieldsplit_type": "additive",
        "fieldsplit_p_pc_type": "jacobi",
        "fieldsplit_u_pc_type": "hypre",
        **prefixed("fieldsplit_u_pc_hypre_boomeramg_", BOOMERAMG),
    },
    ("rubber", "block"): {"ksp_type": "cg", "pc_type": "icc"},
    ("heatSteps", "plate"): {**CHOLESKY, "pc_factor_mat_solver_type": "petsc", "pc_factor_mat_ordering_type": "nd"},
    ("navierStokes", "cylinder"): {**CHOLESKY, "pc_type": "lu", "mat_mumps_icntl_7": 0},
}


def main(problem, shape, path):
    options = PETSc.Options()
    for name, value in SOLVERS[problem, shape].items():
        if not options.hasName(name):
            options[name] = value
    model = Model(path)
    start, cpu = time.perf_counter(), time.process_time()
    dofs, values = PROBLEMS[problem](model)
    result = {
        "dofs": dofs,
        "values": values,
        "seconds": time.perf_counter() - start,
        "cpuSeconds": time.process_time() - cpu,
        "peakRssMB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }
    print(json.dumps(result))


main(*sys.argv[1:])
