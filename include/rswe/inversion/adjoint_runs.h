#pragma once

#include <rswe/inversion/adjoint_case.h>
#include <rswe/inversion/responses.h>
#include <rswe/inversion/sensitivity.h>

namespace rswe::inversion
{
  /// It is given the number of a gauge whose run has just ended.
  using TakeSensitivity = std::function<void(std::size_t gauge, const Sensitivity &)>;

  /// Collective. Makes one run for each of the @p gauges, by their numbers. Only the root rank keeps the
  /// values.
  Responses find_responses(AdjointCase &adjoint, const std::vector<std::size_t> &gauges,
                           const TakeSensitivity &take_sensitivity = {});
}
