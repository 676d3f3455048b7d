"""For the read benchmark: `write PATH FORMAT CELLS` makes a Gmsh file, and `read PATH` times meshio on it."""

import itertools
import json
import resource
import sys
import time

import meshio
import numpy as np


def cube(cells):
    """About so many tetrahedra, six to a box, with the nodes shaken so that coordinates have all their digits."""
    n = max(1, round((cells / 6) ** (1 / 3)))
    points = np.indices((n + 1,) * 3).reshape(3, -1).T
    points = (points + np.random.default_rng(1).uniform(-0.1, 0.1, points.shape)) / n
    firsts = np.arange((n + 1) ** 3).reshape((n + 1,) * 3)[:n, :n, :n].ravel()
    paths = [np.cumsum((0, *steps)) for steps in itertools.permutations((1, n + 1, (n + 1) ** 2))]
    return points, (firsts[:, None, None] + np.array(paths)).reshape(-1, 4)


def write(path, form, cells):
    version, encoding = form.split("-")
    points, tetrahedra = cube(float(cells))
    ones = [np.ones(len(tetrahedra), dtype=np.int32)]
    tags = {"gmsh:physical": ones, "gmsh:geometrical": ones} if version == "2.2" else {}
    mesh = meshio.Mesh(points, [("tetra", tetrahedra)], cell_data=tags)
    meshio.gmsh.write(path, mesh, fmt_version=version, binary=encoding == "binary")
    print(len(tetrahedra))


def read(path):
    start = time.perf_counter()
    mesh = meshio.gmsh.read(path)
    seconds = time.perf_counter() - start
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"cells": sum(map(len, mesh.cells)), "seconds": seconds, "bytes": peak}))


{"write": write, "read": read}[sys.argv[1]](*sys.argv[2:])
