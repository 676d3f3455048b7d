// A steel plate with three heaters in bores, held cold on the left and cooled by air on top. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.00093];
margin = 1e-5; // around a box that selects entities

Rectangle(1) = {0, 0, 0, 0.2, 0.1};
For i In {1:3}
  Disk(1 + i) = {0.05 * i, 0.04, 0, 0.01};
EndFor
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{2:4}; Delete;};

Physical Surface("steel") = {5};
Physical Curve("cold") = Curve In BoundingBox{-margin, -1, -1, margin, 1, 1};
Physical Curve("air") = Curve In BoundingBox{-1, 0.1 - margin, -1, 1, 1, 1};
Physical Curve("heaters") = Curve In BoundingBox{0.01, 0.01, -1, 0.19, 0.09, 1};

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
