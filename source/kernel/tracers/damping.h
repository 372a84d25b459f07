#pragma once

#include "tracer_rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * The loss Delta^T P / w along q and along r, where P is given at the node where each stencil of the
   * undivided difference Delta starts. Whatever P is, the losses add up to zero.
   *
   * `product(d, at, j, value)` returns P along the direction d for a pack of row j. In it, `value(c, k)` is
   * component c of the scratch at the node k places ahead.
   */
  template <int order>
  class Damping
  {
    static constexpr int s = sbp::difference_order(order);
    using AlongQ = Ring<1, 1>;
    using AlongR = Ring<1, s + 1>;

  public:
    static constexpr std::size_t size = AlongQ::size + AlongR::size;

    Damping(const PatchView &patch, Value *scratch)
      : patch(patch), along_q(AlongQ(scratch)[0]), along_r(scratch + AlongQ::size)
    {
    }

    /// Calls `take(at, loss)` for the water of row @p j. The rows must be taken in order, from 0 on.
    template <typename Rows, typename Product, typename Take>
    [[gnu::flatten, gnu::noinline]] void pass_row(const Rows &rows, const int j, const Product &product,
                                                  const Take &take) const
    {
      for (int behind = -s; j == 0 && behind < 0; ++behind)
        if (patch.has_halo[2])
          find_products<1>(rows, behind, 0, patch.size[0], product);
        else
          along_r.clear(behind, 0, patch.size[0]);
      if (patch.has_halo[0])
        find_products<0>(rows, j, -chunk, 0, product);
      else
        along_q.template clear<1>(-chunk, 0);

      const auto pass_strip = [&](const Strip &strip)
      {
        if (has_water(strip.path) || strip.path == Path::held)
        {
          find_products<0>(rows, j, strip.begin, strip.end, product);
          find_products<1>(rows, j, strip.begin, strip.end, product);
        }
        else
        {
          along_q.template clear<1>(strip.begin, strip.end);
          along_r.clear(j, strip.begin, strip.end);
        }
        if (has_water(strip.path))
          find_losses(j, strip, take);
      };
      for_each_strip(patch, j, pass_strip);
    }

  private:
    template <int d, typename Rows, typename Product>
    void find_products(const Rows &rows, const int j, const int begin, const int end,
                       const Product &product) const
    {
      const auto window = rows.around(j);
      const ScratchRow products = d == 0 ? along_q : along_r[j];
      for_each_pack(begin, end,
                    [&](const Spot at)
                    {
                      const auto value = [&](const int c, const int k)
                      { return d == 0 ? window[0](c, at.i, k) : window[k](c, at.i); };
                      products.set(0, at.i, product(d, at, j, value));
                    });
    }

    template <typename Take>
    void find_losses(const int j, const Strip &strip, const Take &take) const
    {
      const Window<s> behind = along_r.template around<s>(j);
      const ScratchRow before = along_q;
      const WeightRow columns(patch.weights[0], 0);
      const Pack of_row = broadcast(typed(patch.weights[1])(weights::inverse, j, 0));
      for_each_pack(strip.begin, strip.end,
                    [&](const Spot at)
                    {
                      take(at,
                           dot({undivided_difference<s>([&](const int k) { return before(0, at.i, -k); }),
                                undivided_difference<s>([&](const int k) { return behind[-k](0, at.i); })},
                               {columns(weights::inverse, at), of_row}));
                    });
    }

    const PatchView &patch;
    ScratchRow along_q;
    AlongR along_r;
  };
}
