// The plate of the NAFEMS T4 benchmark, 0.6 m by 1 m.
// Make the mesh with: gmsh -2 -format msh41 plate.geo

// The heat flux is singular at (0.6, 0), where the hot edge meets a cooled one, so the cells shrink towards it.
coarse = 0.04;
fine = 0.001;

Point(1) = {0, 0, 0, coarse};
Point(2) = {0.6, 0, 0, fine};
Point(3) = {0.6, 0.2, 0, coarse / 2}; // where the benchmark reads the temperature
Point(4) = {0.6, 1, 0, coarse};
Point(5) = {0, 1, 0, coarse};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("hot") = {1};
Physical Curve("right") = {2, 3};
Physical Curve("top") = {4};
Physical Curve("left") = {5};
Physical Surface("plate") = {1};
