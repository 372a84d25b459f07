#pragma once

#include <rswe/base/log.h>
#include <rswe/mesh/coarse_mesh.h>
#include <rswe/mesh/domain.h>

namespace rswe::mesh
{
  /// The rho points of a ROMS or CROCO grid, with its depth, mask and f.
  class RomsGrid
  {
  public:
    /// @p coordinates is `spherical`, `cartesian` or `file`.
    RomsGrid(const std::string &path, const Origin &named_at, const std::string &coordinates, double radius,
             Log &log);

    CoarseMesh coarse_mesh() const;
    Domain domain(int order) const;

  private:
    struct Nodes;
    std::shared_ptr<const Nodes> nodes;
    Origin origin;
  };
}
