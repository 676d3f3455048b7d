// Eight aluminium fins on a base, over a copper spreader that a chip heats. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.00108];
margin = 1e-6; // around a box that selects entities

// The base and the fins
Box(1) = {0, 0, 0, 0.058, 0.05, 0.005};
For i In {0:7}
  Box(2 + i) = {0.008 * i, 0, 0.005, 0.002, 0.05, 0.025};
EndFor
BooleanUnion(20) = {Volume{1}; Delete;}{Volume{2:9}; Delete;};

// The spreader, which shares a face with the base
Box(21) = {0.014, 0.01, -0.003, 0.03, 0.03, 0.003};
BooleanFragments{Volume{20, 21}; Delete;}{}

Physical Volume("aluminium") = {20};
Physical Volume("copper") = {21};
Physical Surface("chip") = Surface In BoundingBox{-1, -1, -0.003 - margin, 1, 1, -0.003 + margin};

// All that lies above the underside of the base
air() = Surface In BoundingBox{-1, -1, -margin, 1, 1, 1};
air() -= Surface In BoundingBox{-1, -1, -margin, 1, 1, margin};
Physical Surface("air") = air();

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
