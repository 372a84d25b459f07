include gaussian.inc

subsection Initial state
  set Elevation = exp(-((x - x0)^2 + (y - y0)^2)/9)
end
