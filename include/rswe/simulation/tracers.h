#pragma once

#include <rswe/problem/problem.h>

namespace rswe
{
  void declare_tracer(Section &section);

  /// The entries of a `subsection Tracer <name>` inside a boundary or a forcing.
  void declare_own_inflow(Section &section);

  /// Gives the main @p problem its tracers, once it has its boundaries and forcings. Returns the exact
  /// solution of each tracer, which is null if it has none.
  std::vector<Tracer::Values> read_tracers(Section &root, Problem &problem);
}
