include common.inc

subsection Equations
  set Model               = linear
  set Background velocity = U; U
end
