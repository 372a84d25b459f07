// Compiled once for each instruction set and precision, like simd.cc.

#include <rswe/kernel/blend.h>

#include "simd_lanes.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  namespace
  {
    [[gnu::flatten]] void blend_chunks(const BlendTask &task)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      const NodeView<Scalar> result = task.result.as<Scalar>();
      const Scalar *const base = task.base.as<Scalar>().origin;
      const std::ptrdiff_t width = chunk_of(result.precision);
      Pack weights[BlendTask::n_layers];
      for (int k = 0; k < BlendTask::n_layers; ++k)
        weights[k] = broadcast(task.weights[k]);

      const float *layers = task.layers;
      const BlendTask::Chunk *const end = task.chunks + task.n_chunks;
      for (const BlendTask::Chunk *at = task.chunks; at != end; ++at, layers += BlendTask::n_layers * width)
      {
        const std::ptrdiff_t offset = result.offset(0, at->i, at->j);
        for (int l = 0; l < width; l += lanes)
        {
          Pack sum = weights[0] * load(layers + l);
          for (int k = 1; k < BlendTask::n_layers; ++k)
            sum = multiply_add(weights[k], load(layers + k * width + l), sum);
          store(result.origin + offset + l, (base != nullptr ? load(base + offset + l) : broadcast(0)) + sum);
        }
      }
    }
  }

  extern const Blend blend = blend_chunks;
}
