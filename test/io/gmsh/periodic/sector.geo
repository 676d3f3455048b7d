// A quarter of a ring in curved quadrilaterals, with one straight side a turned copy of the other.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
Curve Loop(1) = {1, 2, -3, -4};
Plane Surface(1) = {1};
MeshSize{:} = 0.9;
Periodic Curve{3} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 2};
Physical Curve("start") = {1};
Physical Curve("end") = {3};
Physical Surface("ring") = {1};
Recombine Surface{1};
Mesh.RecombinationAlgorithm = 0;
Mesh.ElementOrder = 2;
