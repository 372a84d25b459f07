#pragma once

#include "bytes.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Takes the wet nodes into the peaks. The speed of a film says nothing, so it counts only
  /// above the flood depth.
  [[gnu::flatten]] inline void record_flood_peaks(const PatchView patch, const FloodView flood)
  {
    const Pack threshold = broadcast(patch.arrival_threshold),
               time = broadcast(flood.time - patch.origin_of_arrivals);
    for (int j = 0; j < patch.size[1]; ++j)
    {
      const NodeRow<equations::Nonlinear> nodes(patch, j);
      const Row<const Real, unknown::count> state(flood.state, j);
      const Row<Real, flood_peak::count> peaks(flood.peaks, j);

      const auto visit = [&](const Spot at)
      {
        const auto raise = [&](const int c, const LaneMask counts, const Pack &value)
        { peaks.set(c, at, select(counts, maximum(peaks(c, at), value), peaks(c, at))); };

        const Pack elevation = state(unknown::eta, at), depth = nodes(at).rest_depth + elevation;
        const Pair u = state.pair(unknown::u_q, at);
        const Pack speed_squared = dot(u, nodes(at).contravariant(u));
        const LaneMask is_wet =
          ChunkOfBytes(flood.signs, static_cast<int>(at.chunk_start), j).has(at, sign::wet);
        raise(peak::elevation, is_wet, elevation);
        raise(peak::speed_squared, is_wet & (depth > broadcast(flood.flood_depth)), speed_squared);
        raise(flood_peak::depth, is_wet, depth);
        raise(flood_peak::momentum_flux, is_wet, depth * speed_squared);

        const Pack arrival = peaks(peak::arrival, at);
        const LaneMask has_moved =
          magnitude(Pack(elevation - peaks(peak::initial_elevation, at))) >= threshold;
        peaks.set(peak::arrival, at, select(is_wet & has_moved, minimum(arrival, time), arrival));
      };
      for (int first = 0; first < patch.size[0]; first += chunk)
        if (ChunkOfBytes(flood.signs, first, j).has_any(sign::wet))
          for_each_pack(
            first, first + chunk,
            [&](const std::ptrdiff_t i)
            {
              nodes.prefetch(i);
              state.prefetch(i);
              peaks.prefetch(i);
            },
            visit);
    }
  }
}
