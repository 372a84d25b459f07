include gaussian.inc

subsection Initial state
  set Elevation = 0.1*H*exp(-((x - x0)^2 + (y - y0)^2)/9)
  set Velocity  = U; U
end

# Far away, the uniform current turns under rotation.
subsection Boundary default
  subsection Data
    set Type     = inertial
    set Velocity = U; U
  end
end
