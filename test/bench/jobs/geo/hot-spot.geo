// A graded mesh: a small copper pad under an aluminium block, with cells from h / 100 at its edges to h. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0045];
margin = 1e-6; // around a box that selects entities

Box(1) = {-0.05, -0.05, 0, 0.1, 0.1, 0.04};
Box(2) = {-0.002, -0.002, -0.001, 0.004, 0.004, 0.001};
BooleanFragments{Volume{1, 2}; Delete;}{}

Physical Volume("aluminium") = {1};
Physical Volume("copper") = {2};
Physical Surface("chip") = Surface In BoundingBox{-1, -1, -0.001 - margin, 1, 1, -0.001 + margin};
Physical Surface("air") = Surface In BoundingBox{-1, -1, 0.04 - margin, 1, 1, 1};

// The size grows with the distance from the edges at which the pad meets the block.
Field[1] = Distance;
Field[1].CurvesList = {Curve In BoundingBox{-0.003, -0.003, -margin, 0.003, 0.003, margin}};
Field[1].NumPointsPerCurve = 400;
Field[2] = Threshold;
Field[2].InField = 1;
Field[2].SizeMin = h / 100;
Field[2].SizeMax = h;
Field[2].DistMin = 0;
Field[2].DistMax = 0.025;
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
