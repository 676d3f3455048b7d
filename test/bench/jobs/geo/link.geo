// Hexahedra: a link with a bolted eye and a loaded one, meshed with quadrilaterals and extruded. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0014];
thickness = 0.02;
margin = 1e-5; // around a box that selects surfaces

// The outline with its rounded corners, and the eyes
Rectangle(1) = {0, 0, 0, 0.16, 0.05, 0.02};
Disk(2) = {0.025, 0.025, 0, 0.012};
Disk(3) = {0.135, 0.025, 0, 0.012};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;};
body() = Extrude{0, 0, thickness}{Surface{4}; Layers{Ceil(thickness / h)}; Recombine;};

Physical Volume("steel") = {body(1)};
Physical Surface("bolts") = Surface In BoundingBox{0.01, 0.01, -margin, 0.04, 0.04, thickness + margin};
Physical Surface("pin") = Surface In BoundingBox{0.12, 0.01, -margin, 0.15, 0.04, thickness + margin};

// This algorithm leaves no triangle.
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
