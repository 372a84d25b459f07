#include <rswe/base/text.h>
#include <rswe/mesh/metrics.h>

namespace rswe::mesh
{
  namespace
  {
    /// How many periods index @p i lies beyond the block.
    int periods(const Block &block, const int d, const int i)
    {
      if (!block.periodic[d] || (i >= 0 && i < block.size[d]))
        return 0;
      return i >= 0 ? i / block.size[d] : -((block.size[d] - 1 - i) / block.size[d]);
    }

    /// The positions of the distinct nodes that the indices in @p box stand for.
    std::vector<Vec3> wrapped_positions(const Block &block, const Box &box)
    {
      std::array<std::vector<double>, 2> parameters;
      for (int d = 0; d < 2; ++d)
        for (int i = box.first[d]; i < box.end(d); ++i)
          parameters[d].push_back(static_cast<double>(i - periods(block, d, i) * block.size[d]) /
                                  block.intervals(d));
      return block.chart->positions(parameters[0], parameters[1]);
    }

    /// A row of the derivative, applied to positions.
    struct TangentStencil
    {
      int first_offset = 0;
      std::vector<double> coefficients;
      /// What the nodes that are reached through a periodic seam add.
      Vec3 seam;

      TangentStencil(const Block &block, const int d, const sbp::Derivative &derivative, const int i)
        : first_offset(-derivative.reach_back(i))
      {
        for (int k = first_offset; k <= derivative.reach_ahead(i); ++k)
        {
          coefficients.push_back(derivative.coefficient(i, k));
          seam =
            seam + coefficients.back() * (periods(block, d, i + k) - periods(block, d, i)) * block.period[d];
        }
      }

      Vec3 apply(const Vec3 *center, const std::ptrdiff_t stride) const
      {
        Vec3 sum = seam;
        const Vec3 *node = center + first_offset * stride;
        for (const double coefficient : coefficients)
        {
          sum = sum + coefficient * (*node - *center);
          node += stride;
        }
        return sum;
      }
    };

    void refuse_fold(const Domain &domain, const Block &block, const NodeGeometry &node)
    {
      constexpr double flattest = 1e-10;
      const Basis &basis = node.basis;
      if (basis.jacobian() > flattest * std::max(dot(basis.e_q, basis.e_q), dot(basis.e_r, basis.e_r)))
        return;
      throw InputError(
        domain.origin,
        concat("the mesh is folded or degenerate at ", domain.surface.describe(node.coordinates),
               domain.blocks.size() > 1 ? concat(", in cell ", block.number) : ""),
        "Grid lines must not cross, meet or run parallel. Change the shape there, or add nodes if it "
        "bends sharply.");
    }
  }

  std::vector<NodeGeometry> sample_geometry(const Domain &domain, const int block_index, const Box &box)
  {
    const Block &block = domain.blocks[block_index];
    Box around;
    std::array<std::vector<TangentStencil>, 2> stencils;
    for (int d = 0; d < 2; ++d)
    {
      const sbp::Derivative derivative = block.derivative(d, domain.order);
      int first = box.first[d], last = first;
      for (int i = box.first[d]; i < box.end(d); ++i)
      {
        stencils[d].emplace_back(block, d, derivative, i);
        first = std::min(first, i - derivative.reach_back(i));
        last = std::max(last, i + derivative.reach_ahead(i));
      }
      around.first[d] = first;
      around.size[d] = last - first + 1;
    }
    const std::vector<Vec3> positions = wrapped_positions(block, around);

    std::vector<NodeGeometry> nodes;
    nodes.reserve(box.n_nodes());
    box.for_each(
      [&](const int i, const int j)
      {
        const Vec3 *position = &positions[around.index(i, j)];
        const Frame frame = domain.surface.frame_at(*position);
        const Basis basis = {frame.components(stencils[0][i - box.first[0]].apply(position, 1)),
                             frame.components(stencils[1][j - box.first[1]].apply(position, around.size[0]))};
        nodes.push_back({domain.surface.coordinates(*position), basis});
        refuse_fold(domain, block, nodes.back());
      });
    return nodes;
  }

  std::vector<Vec3> sample_positions(const Block &block, const Box &box)
  {
    std::vector<Vec3> positions = wrapped_positions(block, box);
    box.for_each(
      [&](const int i, const int j)
      {
        Vec3 &position = positions[box.index(i, j)];
        position = position + periods(block, 0, i) * block.period[0] + periods(block, 1, j) * block.period[1];
      });
    return positions;
  }

  std::vector<std::array<Vec3, 2>> boundary_segments(const Domain &domain,
                                                     const std::vector<unsigned int> &ids)
  {
    std::vector<std::array<Vec3, 2>> segments;
    for (const Block &block : domain.blocks)
      for (int s = 0; s < n_sides; ++s)
      {
        const Side &side = block.sides[s];
        if (block.periodic[normal_direction(s)] || side.is_interface() ||
            std::count(ids.begin(), ids.end(), side.boundary_id) == 0)
          continue;
        const int pieces = std::min(block.intervals(edge_direction(s)), 256);
        const auto at = [&](const int piece)
        {
          const double along = static_cast<double>(piece) / pieces, across = is_upper(s) ? 1 : 0;
          return block.chart->position(normal_direction(s) == 0 ? Vec2{across, along} : Vec2{along, across});
        };
        for (int piece = 0; piece < pieces; ++piece)
          segments.push_back({at(piece), at(piece + 1)});
      }
    return segments;
  }

  std::array<Vec2, 2> extent(const Domain &domain)
  {
    const std::vector<double> lines = domain.blocks.size() > 100
                                        ? std::vector{0., 1.}
                                        : std::vector{0., 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.};
    Vec2 lower = {HUGE_VAL, HUGE_VAL}, upper = -1 * lower;
    for (const Block &block : domain.blocks)
      for (const Vec3 &position : block.chart->positions(lines, lines))
      {
        const Vec2 at = domain.surface.coordinates(position);
        lower = {std::min(lower.x, at.x), std::min(lower.y, at.y)};
        upper = {std::max(upper.x, at.x), std::max(upper.y, at.y)};
      }
    return {lower, upper};
  }

  Vec2 node_coordinates(const Domain &domain, const int block, const int i, const int j)
  {
    return domain.surface.coordinates(wrapped_positions(domain.blocks[block], {{i, j}, {1, 1}}).front());
  }
}
