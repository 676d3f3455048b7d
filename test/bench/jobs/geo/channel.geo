// A square channel with a ball in it.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.089];
margin = 1e-5; // around a box that selects entities

Box(1) = {0, 0, 0, 3, 1, 1};
Sphere(2) = {1, 0.5, 0.5, 0.2};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

inlet() = Surface In BoundingBox{-margin, -1, -1, margin, 2, 2};
outlet() = Surface In BoundingBox{3 - margin, -1, -1, 3 + margin, 2, 2};
ball() = Surface In BoundingBox{0.7, 0.2, 0.2, 1.3, 0.8, 0.8};
walls() = Surface{:};
walls() -= {inlet(), outlet(), ball()};

Physical Volume("fluid") = {3};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("obstacle") = ball();
Physical Surface("walls") = walls();

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
