// An angle bracket with two gussets, 3 mm thick: four bolt holes in the wall, one loaded hole in the shelf. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0022];
t = 0.003;     // thickness
length = 0.1;
width = 0.08;
margin = 1e-5; // around a box that selects surfaces

// The shelf, the wall and the gussets
Box(1) = {0, 0, 0, length, width, t};
Box(2) = {0, 0, 0, t, width, length};
Wedge(3) = {0, 0, -t, 0.07, 0.07, t};
Wedge(4) = {0, 0, -width, 0.07, 0.07, t};
Rotate{{1, 0, 0}, {0, 0, 0}, Pi / 2}{Volume{3, 4};}
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2:4}; Delete;};

// The bolt holes
Cylinder(6) = {-t, 0.02, 0.04, 3 * t, 0, 0, 0.005};
Cylinder(7) = {-t, 0.06, 0.04, 3 * t, 0, 0, 0.005};
Cylinder(8) = {-t, 0.02, 0.085, 3 * t, 0, 0, 0.005};
Cylinder(9) = {-t, 0.06, 0.085, 3 * t, 0, 0, 0.005};
// The hole for the pin, and one through both gussets
Cylinder(10) = {0.08, 0.04, -t, 0, 0, 3 * t, 0.008};
Cylinder(11) = {0.022, -t, 0.022, 0, width + 2 * t, 0, 0.009};
BooleanDifference(12) = {Volume{5}; Delete;}{Volume{6:11}; Delete;};

Physical Volume("steel") = {12};
Physical Surface("bolts") = Surface In BoundingBox{-margin, 0.01, 0.03, t + margin, 0.07, 0.095};
Physical Surface("pin") = Surface In BoundingBox{0.07, 0.03, -margin, 0.09, 0.05, t + margin};

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
