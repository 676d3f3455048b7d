// The channel and cylinder of DFG 2D-1 (Schäfer and Turek), with cells of h / 4 at the cylinder.
DefineConstant[h = 0.0112];

// The channel
Point(1) = {0, 0, 0, h};
Point(2) = {2.2, 0, 0, h};
Point(3) = {2.2, 0.41, 0, h};
Point(4) = {0, 0.41, 0, h};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

// The cylinder: its centre, and two half circles
Point(5) = {0.2, 0.2, 0};
Point(6) = {0.15, 0.2, 0, h / 4};
Point(7) = {0.25, 0.2, 0, h / 4};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 6};

Curve Loop(1) = {1:4};
Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};

Physical Surface("fluid") = {1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("obstacle") = {5, 6};
