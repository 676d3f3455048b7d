// The unit cube, periodic in x, y and z. The meshes beside this file are Gmsh's: gmsh -3 cube.geo -format msh41 -bin
// Gmsh no longer writes format 4.0 in binary, so that file is meshio's copy, with $Periodic laid out as Gmsh 4.0 reads it.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
MeshSize{:} = 2;
Periodic Surface{2} = {1} Translate{1, 0, 0};
Periodic Surface{4} = {3} Translate{0, 1, 0};
Periodic Surface{6} = {5} Translate{0, 0, 1};
Physical Surface("sides") = {1:6};
Physical Volume("body") = {1};
