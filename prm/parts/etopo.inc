# A sea on the sphere with open edges, on the 5' relief in Debian's package ferret-datasets
# (ETOPO5, NOAA National Geophysical Data Center, 1988).

subsection Equations
  set Coriolis = earth
end

subsection Mesh
  set Type = longitude latitude
end

subsection Bathymetry
  set Type = file
  set File = /usr/share/ferret-vis/data/etopo5.cdf
end

subsection Boundary default
  set Type = riemann
end

subsection Output
  set Projection = map
end
