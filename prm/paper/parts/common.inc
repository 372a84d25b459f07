# What all experiments of Duru and Xu (arXiv:2601.02513) share.

set Constants = H=2, U=-sqrt(g*H)/2

subsection Equations
  set Coriolis = 2
end

subsection Bathymetry
  set Depth = H
end

subsection Boundary default
  set Type = riemann
end

# The paper's time step.
subsection Discretization
  set CFL             = 0.5
  set Reference speed = sqrt(2)*abs(U) + sqrt(g*H)
end
