#pragma once

#include <rswe/mesh/coarse_mesh.h>

namespace rswe::mesh
{
  /// Sets the sizes of connected blocks so that their nodes coincide on every interface.
  void set_block_sizes(Domain &domain, const Resolution &resolution);
}
