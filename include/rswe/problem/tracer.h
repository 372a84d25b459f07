#pragma once

#include <rswe/base/error.h>
#include <rswe/base/field.h>

#include <map>
#include <string>

namespace rswe
{
  /**
   * A substance that the water carries, and that does not act on it. Its concentration c obeys
   *
   *   (h c)_t + div(h u c) = div(h diffusivity grad c) + h (source - decay c)
   */
  struct Tracer
  {
    using Values = std::shared_ptr<const Field<double>>;

    std::string name;
    Origin origin;
    Values initial;
    /// It is null if there is none.
    Values source;
    /// In 1/s and m^2/s.
    double decay = 0;
    double diffusivity = 0;

    bool changes_at_rest() const { return source || decay > 0 || diffusivity > 0; }

    /// The concentration of the water that comes in through each of Problem::boundaries, by the same keys.
    std::map<unsigned int, Values> of_boundaries;

    /// That of the water which some of Problem::forcings add, by their indices. Other water that is added,
    /// and all that is taken away, has the concentration of its place.
    std::map<std::size_t, Values> of_forcings;
  };
}
