#pragma once

#include <rswe/base/error.h>
#include <rswe/base/vector.h>

#include <vector>

namespace rswe::formats
{
  /// A rectangle with uniform slip. Lengths are in metres and angles in degrees, as Aki and Richards define
  /// them.
  struct Fault
  {
    /// The position and the depth are those of the centroid, or else of the middle of the top edge.
    bool is_at_centroid = false;
    Vec2 position;
    double depth = 0;
    double length = 0;
    double width = 0;
    double strike = 0;
    double dip = 0;
    double rake = 0;
    double slip = 0;
    Origin origin;
  };

  /// Reads a UCSB slip model, or a table with named columns whose positions are as @p is_at_centroid says.
  std::vector<Fault> read_faults(const std::string &path, const Origin &named_at, bool is_at_centroid);
}
