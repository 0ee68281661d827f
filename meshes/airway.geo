// An idealised small airway, in metres: a duct 1 mm wide that forks three times and is about 8 mm long.
// Boundaries: "inlet" (the top, y = 0), "alveoli" (the eight ends) and "walls".
// gmsh -2 -format msh41 airway.geo
width[] = {1e-3, 0.75e-3, 0.55e-3, 0.4e-3};
length[] = {2.6e-3, 2.6e-3, 1.9e-3, 1.3e-3};
turn[] = {42 * Pi / 180, 32 * Pi / 180, 26 * Pi / 180};
across = 6; // triangles across a duct

// Ducts are numbered as in a heap: duct b forks into 2b and 2b + 1. Each starts at (x, y), and its
// heading is the angle from straight down. Points 3b and 3b + 1 are the left and right corners of its
// far end, and point 3b + 2 is the ridge between its daughters.
x[] = {0, 0};
y[] = {0, 0};
heading[] = {0, 0};
Point(1) = {-width[0] / 2, 0, 0, width[0] / across};
Point(2) = {width[0] / 2, 0, 0, width[0] / across};
For g In {0:3}
  For b In {2^g:2^(g + 1) - 1}
    s = Sin(heading[b]);
    c = Cos(heading[b]);
    endX = x[b] + length[g] * s;
    endY = y[b] - length[g] * c;
    h = width[g] / across;
    Point(3 * b) = {endX - c * width[g] / 2, endY - s * width[g] / 2, 0, h};
    Point(3 * b + 1) = {endX + c * width[g] / 2, endY + s * width[g] / 2, 0, h};
    If (g < 3)
      ridge = (width[g + 1] - Cos(turn[g]) * width[g] / 2) / Sin(turn[g]);
      Point(3 * b + 2) = {endX + ridge * s, endY - ridge * c, 0, 0.7 * h};
      For side In {-1:1:2}
        x[] += {endX + (side * c * width[g] / 2 + ridge * s) / 2};
        y[] += {endY + (side * s * width[g] / 2 - ridge * c) / 2};
        heading[] += {heading[b] + side * turn[g]};
      EndFor
    EndIf
  EndFor
EndFor

Line(1) = {2, 1};
Line(3) = {1, 3};
Line(4) = {4, 2};
walls[] = {3, 4};
ends[] = {};
For b In {1:7}
  Line(6 * b) = {3 * b, 6 * b};
  Line(6 * b + 1) = {6 * b + 1, 3 * b + 2};
  Line(6 * b + 3) = {3 * b + 2, 6 * b + 3};
  Line(6 * b + 4) = {6 * b + 4, 3 * b + 1};
  walls[] += {6 * b, 6 * b + 1, 6 * b + 3, 6 * b + 4};
EndFor
For b In {8:15}
  Line(3 * b + 2) = {3 * b, 3 * b + 1};
  ends[] += {3 * b + 2};
EndFor

Curve Loop(1) = {1, walls[], ends[]};
Plane Surface(1) = {1};
Physical Curve("inlet") = {1};
Physical Curve("alveoli") = {ends[]};
Physical Curve("walls") = {walls[]};
Physical Surface("gas") = {1};
