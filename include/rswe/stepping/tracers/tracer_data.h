#pragma once

#include <rswe/stepping/patch_terms.h>
#include <rswe/stepping/tracers/tracer_ledger.h>

namespace rswe::stepping
{
  /// What a tracer is given on one patch: its source, and the concentrations of the water that comes in.
  class TracerData
  {
  public:
    TracerData(const Tracer &tracer, const grid::Patch &patch, const PatchForcing &forcing);

    /// Brings all values to @p time.
    void update(double time);

    /// At node @p along of the boundary on @p side. It is NaN where a rim has no water beyond it.
    double at_boundary(const int side, const int along) const { return of_sides[side][along]; }

    /// Calls `visit(i, j, rise, c)` where a forcing with a concentration of its own raises the surface.
    template <typename Visit>
    void for_each_pouring(const Visit &visit) const
    {
      for (const auto &[pouring, samples] : pourings)
        for (std::size_t n = 0; n < pouring->nodes.size(); ++n)
          if (const auto &[i, j] = pouring->nodes[n]; pouring->rises[n] > 0 && patch.inner.contains(i, j))
            visit(i, j, pouring->rises[n], samples.values[n]);
    }

    /// It is null if the tracer has none.
    NodeArray<Real> source;
    Extremes of_source;

  private:
    using Node = std::array<int, 2>;

    /// A field at a list of nodes.
    struct Samples
    {
      Samples(const Field<double> &field, const grid::Patch &patch, std::vector<Node> nodes);

      /// Returns whether the values are new.
      bool update(double time);

      std::vector<Node> nodes;
      std::vector<double> values;
      /// It is null once a steady field has been evaluated.
      std::unique_ptr<Sampler<double>> sampler;
      bool is_steady;
    };

    const grid::Patch &patch;
    std::optional<Samples> source_samples;
    /// These run parallel to the patch's edges.
    std::vector<Samples> edges;
    std::array<std::vector<double>, mesh::n_sides> of_sides;
    std::vector<std::pair<const PatchForcing::Pouring *, Samples>> pourings;
  };
}
