# The sphere of Williamson et al., J. Comput. Phys. 102, 211 (1992).

subsection Equations
  set Gravity  = 9.80616
  set Coriolis = earth
end

subsection Mesh
  set Type  = cubed sphere
  set Nodes = 49
end

subsection Output
  set Interval = 86400
end
