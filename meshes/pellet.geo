// A cylindrical catalyst pellet with four holes, in metres. Boundary: "surface". Volume: "catalyst".
// gmsh -3 -format msh41 pellet.geo
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 10, 7};
For k In {1:4}
  Cylinder(1 + k) = {3.5*Cos(k*Pi/2), 3.5*Sin(k*Pi/2), 0, 0, 0, 10, 1.5};
EndFor
BooleanDifference(6) = {Volume{1}; Delete;}{Volume{2:5}; Delete;};
Physical Surface("surface") = Surface{:};
Physical Volume("catalyst") = {6};
Mesh.MeshSizeMax = 0.85;
Mesh.ScalingFactor = 1e-3;
