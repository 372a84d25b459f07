set End time = 20

subsection Mesh
  set Nodes = 151
end

subsection Output
  set Interval = 1
end
