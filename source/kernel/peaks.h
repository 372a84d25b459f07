#pragma once

#include "rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Takes a strip of the state into the peaks, while it is in the cache.
  template <typename System>
  [[gnu::flatten]] void record_peaks(const PatchView &patch, const Task<Number> &task, const int j,
                                     const Strip strip)
  {
    const NodeRow<equations::Nonlinear> nodes(patch, j);
    const UnknownsRow<System> state(task.state, j);
    const Row<Real, peak::count> peaks(task.peaks, j);
    const Pack threshold = broadcast(patch.arrival_threshold),
               time = broadcast(task.time - patch.origin_of_arrivals);
    const auto visit = [&](const Spot at)
    {
      const Pack elevation = state(unknown::eta, at), arrival = peaks(peak::arrival, at);
      const Pair u = state.pair(unknown::u_q, at);
      peaks.set(peak::elevation, at, maximum(peaks(peak::elevation, at), elevation));
      peaks.set(peak::speed_squared, at,
                maximum(peaks(peak::speed_squared, at), dot(u, nodes(at).contravariant(u))));
      const LaneMask has_moved = magnitude(Pack(elevation - peaks(peak::initial_elevation, at))) >= threshold;
      peaks.set(peak::arrival, at, select(has_moved, minimum(arrival, time), arrival));
    };
    for_each_pack(
      strip.begin, strip.end, [&](const std::ptrdiff_t i) { peaks.prefetch(i); }, visit);
  }
}
