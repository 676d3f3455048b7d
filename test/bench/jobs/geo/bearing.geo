// A thick part: a solid bearing block, bolted through four holes and loaded in its bore. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0044];
margin = 1e-5; // around a box that selects surfaces

// The foot and the body
Box(1) = {-0.07, 0, 0, 0.14, 0.06, 0.025};
Box(2) = {-0.04, 0, 0, 0.08, 0.06, 0.09};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

// The bore and the bolt holes
Cylinder(4) = {0, -0.01, 0.055, 0, 0.08, 0, 0.015};
Cylinder(5) = {-0.055, 0.015, -0.01, 0, 0, 0.05, 0.006};
Cylinder(6) = {-0.055, 0.045, -0.01, 0, 0, 0.05, 0.006};
Cylinder(7) = {0.055, 0.015, -0.01, 0, 0, 0.05, 0.006};
Cylinder(8) = {0.055, 0.045, -0.01, 0, 0, 0.05, 0.006};
BooleanDifference(9) = {Volume{3}; Delete;}{Volume{4:8}; Delete;};

Physical Volume("steel") = {9};
Physical Surface("bolts") = Surface In BoundingBox{-1, 0.005, -margin, 1, 0.055, 0.025 + margin};
Physical Surface("pin") = Surface In BoundingBox{-0.02, -margin, 0.035, 0.02, 0.06 + margin, 0.075};

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
