"""Prints, as JSON, what VTK and meshio find in each .vtu file named on the command line. Only VTK reads .pvtu."""
import json
import sys

import meshio
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

# Inside every reference cell, and on none of its planes of symmetry.
LOCAL_POINTS = [(0.13, 0.29, 0.41), (0.57, 0.11, 0.23)]


def arrays(data):
    found = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    return {a.GetName(): [a.GetTuple(i) for i in range(a.GetNumberOfTuples())] for a in found}


def samples(grid, point_data):
    """Positions and values inside each cell, by VTK's own shape functions."""
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        for local in LOCAL_POINTS:
            x, weights = [0.0] * 3, [0.0] * len(ids)
            cell.EvaluateLocation(reference(0), local, x, weights)
            values = {
                name: [sum(w * rows[i][c] for w, i in zip(weights, ids)) for c in range(len(rows[0]))]
                for name, rows in point_data.items()
            }
            yield {"cell": index, "x": x, "values": values}


def read(path):
    parallel = path.endswith(".pvtu")
    reader = vtkXMLPUnstructuredGridReader() if parallel else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid = reader.GetOutput()
    measure = ["VertexCount", "Length", "Area", "Volume"][grid.GetCell(0).GetCellDimension()]
    point_data = arrays(grid.GetPointData())
    mesh = meshio.Mesh([], []) if parallel else meshio.read(path)
    return {
        "pointCount": grid.GetNumberOfPoints(),
        "types": [grid.GetCellType(i) for i in range(grid.GetNumberOfCells())],
        "sizes": [size for (size,) in arrays(sizes.GetOutput().GetCellData())[measure]],
        "pointData": point_data,
        "cellData": arrays(grid.GetCellData()),
        "fieldData": arrays(grid.GetFieldData()),
        "meshioCells": {
            name: [row for a in blocks for row in a.reshape(len(a), -1).tolist()] for name, blocks in mesh.cell_data.items()
        },
        "samples": list(samples(grid, point_data)) if grid.GetNumberOfCells() <= 100 else [],
        "meshio": {name: a.reshape(len(a), -1).tolist() for name, a in mesh.point_data.items()},
    }


json.dump([read(path) for path in sys.argv[1:]], sys.stdout)
