// The channel and cylinder of the DFG benchmark 2D-1, in curved triangles.
// Make the mesh with: gmsh -2 -order 2 -format msh22 cylinder.geo

Point(1) = {0, 0, 0};
Point(2) = {2.2, 0, 0};
Point(3) = {2.2, 0.41, 0};
Point(4) = {0, 0.41, 0};
Point(5) = {0.2, 0.2, 0};
Point(6) = {0.25, 0.2, 0};
Point(7) = {0.2, 0.25, 0};
Point(8) = {0.15, 0.2, 0};
Point(9) = {0.2, 0.15, 0};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 8};
Circle(7) = {8, 5, 9};
Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

// Cells grow with the distance from the cylinder.
Field[1] = MathEval;
Field[1].F = "0.005 + 0.12 * (Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05)";
// They are smallest at the two points where the benchmark reads the pressure.
Field[2] = MathEval;
Field[2].F = "0.0012 + 0.3 * Sqrt((Fabs(x - 0.2) - 0.05)^2 + (y - 0.2)^2)";
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 0.08;

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
