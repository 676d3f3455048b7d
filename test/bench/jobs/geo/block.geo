// A rubber cube, bonded at its base and loaded on its top. Metres.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0044];

Box(1) = {0, 0, 0, 0.1, 0.1, 0.1};

Physical Volume("rubber") = {1};
Physical Surface("base") = {5};
Physical Surface("top") = {6};

Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
