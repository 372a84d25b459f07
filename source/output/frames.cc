#include <rswe/base/files.h>
#include <rswe/output/frames.h>

namespace rswe::output
{
  namespace
  {
    namespace taken
    {
      enum : int
      {
        rest_depth,
        elevation,
        u_q,
        u_r,
        vorticity,
        coriolis,
        count
      };
    }

    enum Field : std::size_t
    {
      elevation,
      depth,
      bed,
      velocity,
      vorticity,
      potential_vorticity,
      froude
    };

    std::array<float, 3> velocity_at(const Drawing::Point &point, const float *node)
    {
      std::array<float, 3> u = {};
      for (int c = 0; c < 3; ++c)
        u[c] = node[taken::u_q] * point.duals[0][c] + node[taken::u_r] * point.duals[1][c];
      return u;
    }
  }

  const std::vector<PointField> &FrameWriter::fields()
  {
    static const std::vector<PointField> all = {
      {"elevation"}, {"depth"}, {"bed"}, {"velocity", 3}, {"vorticity"}, {"potential_vorticity"}, {"froude"}};
    return all;
  }

  FrameWriter::FrameWriter(const scheme::Grid &grid, const std::optional<Compression> compression,
                           const bool as_map)
    : grid(grid), as_map(as_map)
  {
    constexpr double most_nodes_to_keep = 2.5e6;
    const bool keeps_mesh = grid.n_wet <= most_nodes_to_keep;
    if (keeps_mesh)
      drawings.resize(grid.patches.size());
    if (compression)
      pieces.emplace(*compression, keeps_mesh);
  }

  void FrameWriter::take()
  {
    const auto fill = [&](const std::size_t p, const int j, Sheet &sheet)
    {
      const scheme::Patch &patch = *grid.patches[p];
      thread_local std::vector<double> curl;
      patch.vorticity_of_row(j, curl);
      for (int i = 0; i < patch.inner.size[0]; ++i)
      {
        float *node = sheet.node(i, j);
        node[taken::elevation] = static_cast<float>(patch.elevation(i, j));
        node[taken::u_q] = static_cast<float>(patch.covariant_velocity(i, j).x);
        node[taken::u_r] = static_cast<float>(patch.covariant_velocity(i, j).y);
        node[taken::vorticity] = static_cast<float>(curl[i]);
        node[taken::coriolis] = static_cast<float>(patch.coriolis(i, j));
      }
    };
    take_snapshot(grid, taken::count, fill, sheets);
  }

  std::shared_ptr<const Drawing> FrameWriter::drawing(const std::size_t sheet)
  {
    if (!drawings.empty() && drawings[sheet])
      return drawings[sheet];
    auto made = std::make_shared<const Drawing>(grid.problem.domain, sheets[sheet], as_map);
    if (!drawings.empty())
      drawings[sheet] = made;
    return made;
  }

  void FrameWriter::evaluate(const Sheet &sheet, const Drawing &drawing, const std::size_t field,
                             float *values) const
  {
    const auto for_each_point = [&](const auto &value)
    {
      for (const Drawing::Point &point : drawing.points)
      {
        const auto components = value(point, sheet.node(point.node));
        values = std::copy(components.begin(), components.end(), values);
      }
    };
    const auto scalar = [&](const auto &value)
    {
      for_each_point([&](const Drawing::Point &, const float *node)
                     { return std::array<float, 1>{value(node)}; });
    };
    const auto flow_depth = [is_linear = grid.problem.is_linear()](const float *node)
    { return node[taken::rest_depth] + (is_linear ? 0 : node[taken::elevation]); };

    const Context &context = grid.problem.context;
    const auto g = static_cast<float>(context.gravity),
               background = static_cast<float>(dot(context.background_velocity, context.background_velocity));
    switch (field)
    {
      case elevation:
        return scalar([](const float *node) { return node[taken::elevation]; });
      case depth:
        return scalar([](const float *node) { return node[taken::rest_depth] + node[taken::elevation]; });
      case bed:
        return scalar([](const float *node) { return -node[taken::rest_depth]; });
      case velocity:
        return for_each_point([](const Drawing::Point &point, const float *node)
                              { return velocity_at(point, node); });
      case vorticity:
        return scalar([](const float *node) { return node[taken::vorticity]; });
      case potential_vorticity:
        return scalar([&](const float *node)
                      { return (node[taken::vorticity] + node[taken::coriolis]) / flow_depth(node); });
      default:
        return for_each_point(
          [&](const Drawing::Point &point, const float *node)
          {
            const auto [u, v, w] = velocity_at(point, node);
            return std::array<float, 1>{
              std::sqrt((background > 0 ? background : u * u + v * v + w * w) / (g * flow_depth(node)))};
          });
    }
  }

  void FrameWriter::write(const std::filesystem::path &path)
  {
    const Picture picture = {fields(), sheets.size(), [&](const std::size_t s) { return drawing(s); },
                             [&](const std::size_t s, const Drawing &drawing, const std::size_t field,
                                 float *values) { evaluate(sheets[s], drawing, field, values); }};
    write_file(path,
               [&](std::ostream &file)
               {
                 if (!pieces)
                   return write_raw_vtu(file, picture);
                 write_vtu_header(file);
                 if (!pieces->write(file, picture))
                   write_empty_piece(file, fields());
                 write_vtu_footer(file);
               });
  }
}
