#pragma once

#include <rswe/mesh/coarse_mesh.h>
#include <rswe/mesh/domain.h>

namespace rswe::mesh
{
  /// Sets the sizes of connected blocks so that their nodes coincide on every interface.
  void set_block_sizes(Domain &domain, const Resolution &resolution);
}
