"""A Gmsh file as a mesh of DOLFINx, with its named groups."""
import contextlib
import io

import meshio
import numpy as np
import ufl
from dolfinx import cpp, fem, graph, mesh as dmesh
from mpi4py import MPI

from solvers import form

# By meshio's name of a cell: the dimension, UFL's name, and meshio's name of a facet. The highest dimension is first.
SHAPES = {
    "hexahedron": (3, "hexahedron", "quad"),
    "tetra": (3, "tetrahedron", "triangle"),
    "triangle": (2, "triangle", "line"),
}
# Gmsh goes round a face, and DOLFINx counts along the axes.
VERTEX_ORDER = {"hexahedron": [0, 1, 3, 2, 4, 5, 7, 6], "quad": [0, 1, 3, 2]}
# On cells that are not affine, no rule is exact. This degree gives Barchan's default points for Q1.
QUADRATURE = {"hexahedron": {"quadrature_degree": 4}}


class Model:
    def __init__(self, path):
        with contextlib.redirect_stdout(io.StringIO()):
            file = meshio.read(path, "gmsh")
        cells, tags = file.cells_dict, file.cell_data_dict["gmsh:physical"]
        cell = next(name for name in SHAPES if name in cells)
        dim, shape, facet = SHAPES[cell]

        # DOLFINx crashes on a node with no cell.
        is_used = np.bincount(cells[cell].ravel(), minlength=len(file.points)) > 0
        index = np.cumsum(is_used) - 1

        def vertices(name):
            return np.ascontiguousarray(index[cells[name]][:, VERTEX_ORDER.get(name, slice(None))])

        domain = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.Cell(shape, dim), 1))
        self.mesh = mesh = dmesh.create_mesh(MPI.COMM_SELF, vertices(cell), file.points[is_used, :dim], domain)
        mesh.topology.create_connectivity(dim - 1, dim)
        facet_tags = tags[facet].astype(np.int32)
        facets, values = cpp.io.distribute_entity_data(mesh._mesh, dim - 1, vertices(facet), facet_tags)
        self.facets = dmesh.meshtags_from_entities(mesh, dim - 1, graph.create_adjacencylist(facets), values)
        self.materials = tags[cell][mesh.topology.original_cell_index]
        self.groups = {name: int(tag) for name, (tag, _) in file.field_data.items()}
        self.dx = ufl.dx(metadata=QUADRATURE.get(cell))

    def ds(self, name):
        return ufl.ds(self.groups[name], domain=self.mesh, subdomain_data=self.facets)

    def mean(self, f, name):
        return fem.assemble_scalar(form(f * self.ds(name))) / fem.assemble_scalar(form(1 * self.ds(name)))

    def dofs_on(self, V, *names):
        is_chosen = np.isin(self.facets.values, [self.groups[name] for name in names])
        return fem.locate_dofs_topological(V, self.facets.dim, self.facets.indices[is_chosen])
