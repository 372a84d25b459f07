// A channel with a round island, as six quadrilaterals. Each becomes a block.
// Make the mesh with: gmsh -2 island.geo

radius = 1000; half = 4000; upstream = 12000; downstream = 20000;
corner = radius / Sqrt(2);

Point(1) = {0, 0, 0};
Point(2) = {-corner, -corner, 0}; Point(3) = {corner, -corner, 0};
Point(4) = {corner, corner, 0};   Point(5) = {-corner, corner, 0};
Point(6) = {-half, -half, 0};     Point(7) = {half, -half, 0};
Point(8) = {half, half, 0};       Point(9) = {-half, half, 0};
Point(10) = {-upstream, -half, 0};  Point(11) = {-upstream, half, 0};
Point(12) = {downstream, -half, 0}; Point(13) = {downstream, half, 0};

For k In {0:3}
  next = (k + 1) % 4;
  Circle(1 + k) = {2 + k, 1, 2 + next};
  Line(5 + k) = {6 + k, 6 + next};
  Line(9 + k) = {2 + k, 6 + k};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor

Line(13) = {10, 6}; Line(14) = {9, 11}; Line(15) = {11, 10};
Line(16) = {7, 12}; Line(17) = {12, 13}; Line(18) = {13, 8};
Curve Loop(5) = {13, -8, 14, 15}; Plane Surface(5) = {5};
Curve Loop(6) = {16, 17, 18, -6}; Plane Surface(6) = {6};

Transfinite Curve {1:18} = 2;
Transfinite Surface {1:6};
Recombine Surface {1:6};

Physical Curve("inlet") = {15};
Physical Curve("outlet") = {17};
Physical Curve("banks") = {5, 7, 13, 14, 16, 18};
Physical Curve("island") = {1:4};
Physical Surface("water") = {1:6};

// Second-order elements bring the curve of the island into the file.
Mesh.ElementOrder = 2;
Mesh.SecondOrderIncomplete = 1;
Mesh.MshFileVersion = 2.2;
