set End time = 10

subsection Mesh
  set Nodes = 81
end

subsection Exact solution
  set Type = manufactured
end

# Output in between would shorten the steps, and the error depends on them.
subsection Output
  set Interval = 10
end
