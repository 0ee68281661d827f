// A channel of 3 by 1 with five staggered round obstacles.
// Boundaries: "inlet" (x = 0), "outlet" (x = 3), "walls" and "obstacles".
// gmsh -2 -format msh41 channel.geo
h = 0.06;
radius = 0.15;
Point(1) = {0, 0, 0, h};
Point(2) = {3, 0, 0, h};
Point(3) = {3, 1, 0, h};
Point(4) = {0, 1, 0, h};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};

x[] = {0.8, 0.8, 1.5, 2.2, 2.2};
y[] = {0.27, 0.73, 0.5, 0.27, 0.73};
arcs[] = {};
For i In {0:4}
  n = 10 * (i + 1);
  Point(n + 4) = {x[i], y[i], 0, h};
  For k In {0:3}
    Point(n + k) = {x[i] + radius * Cos(k * Pi / 2), y[i] + radius * Sin(k * Pi / 2), 0, 0.6 * h};
  EndFor
  For k In {0:3}
    Circle(n + k) = {n + k, n + 4, n + (k + 1) % 4};
  EndFor
  Curve Loop(i + 2) = {n:n + 3};
  arcs[] += {n:n + 3};
EndFor

Plane Surface(1) = {1:6};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("obstacles") = {arcs[]};
Physical Surface("gas") = {1};
