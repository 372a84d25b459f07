#pragma once

#include <rswe/base/node_view.h>

namespace rswe::kernel
{
  /// Interpolates one component of a forcing in time:  result = base + sum over k of weights[k] layer k.
  struct BlendTask
  {
    static constexpr int n_layers = 4;

    /// The first node of a chunk.
    struct Chunk
    {
      int i;
      int j;
    };

    const Chunk *chunks;
    std::size_t n_chunks;
    /// For each chunk in turn, its values in each layer.
    const float *layers;
    double weights[n_layers];
    /// Only component 0 counts. The base has the shape of the result. It may be that itself, or null for
    /// zero.
    NodeView<const Real> base;
    NodeView<Real> result;
  };

  using Blend = void (*)(const BlendTask &task);

  /// @p instruction_set is an index into instruction_sets().
  Blend blend_function(std::size_t instruction_set, Precision precision);
}
