include common.inc

subsection Boundary default
  set Penalty = published
end
