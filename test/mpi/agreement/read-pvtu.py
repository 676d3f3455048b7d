"""Prints, as JSON, the number of cells that VTK finds in a .pvtu file, and each point with its value of u."""
import json
import sys

from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def read(path):
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    u = grid.GetPointData().GetArray("u")
    points = [[*grid.GetPoint(i)[:2], u.GetValue(i)] for i in range(grid.GetNumberOfPoints())]
    return {"cellCount": grid.GetNumberOfCells(), "points": points}


json.dump([read(path) for path in sys.argv[1:]], sys.stdout)
