// The unit square, turned by 0.3 radians about the origin.
Point(1) = {0, 0, 0, 0.12}; Point(2) = {1, 0, 0, 0.12}; Point(3) = {1, 1, 0, 0.12}; Point(4) = {0, 1, 0, 0.12};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
Rotate {{0, 0, 1}, {0, 0, 0}, 0.3} { Surface{1}; }
Physical Surface(1) = {1};
