#include <rswe/base/files.h>
#include <rswe/output/fields/snapshot_writer.h>
#include <rswe/state/vorticity.h>

namespace rswe::output
{
  namespace
  {
    using Point = formats::Drawing::Point;

    /// What a sheet holds for each node. The components of all unknowns follow in their order,
    /// from the elevation on.
    namespace taken
    {
      enum : int
      {
        rest_depth,
        vorticity,
        coriolis,
        elevation,
        u_q,
        u_r,
        /// Only in the thermal model.
        buoyancy
      };
    }

    /// The vector in the picture that has these two covariant components.
    std::array<float, 3> in_picture(const Point &point, const float *covariant)
    {
      std::array<float, 3> vector = {};
      for (int c = 0; c < 3; ++c)
        vector[c] = covariant[0] * point.duals[0][c] + covariant[1] * point.duals[1][c];
      return vector;
    }
  }

  SnapshotWriter::SnapshotWriter(const state::Grids &grids,
                                 const std::optional<formats::Compression> compression, const bool as_map,
                                 Selection selection)
    : grids(grids), state(*grids.front()), as_map(as_map), selection(std::move(selection))
  {
    constexpr double most_nodes_to_keep = 2.5e6;
    double n_nodes = 0;
    std::size_t n_patches = 0;
    for (const state::GridState *grid : grids)
    {
      n_nodes += grid->grid.n_active;
      n_patches += grid->n_patches();
    }
    const bool keeps_mesh = n_nodes <= most_nodes_to_keep;
    if (keeps_mesh)
      drawings.resize(n_patches);
    if (compression)
      pieces.emplace(*compression, keeps_mesh);
    n_taken = taken::elevation + n_components(state::Array::swept, state.variables) +
              n_components(state::Array::carried, state.variables);
    if (has_any_flooding(grids))
    {
      taken_depth = n_taken;
      n_taken += 2;
    }
    add_unknowns();
    add_derived_fields();
  }

  template <typename Value>
  void SnapshotWriter::add_field(const std::string &name, const Value &value)
  {
    if (!selection.wants(name))
      return;
    descriptions.push_back({name, std::tuple_size_v<decltype(value(Point(), nullptr))>});
    evaluators.push_back(
      [value](const Sheet &sheet, const formats::Drawing &drawing, float *values)
      {
        for (const Point &point : drawing.points)
        {
          const auto components = value(point, sheet.node(point.node));
          values = std::copy(components.begin(), components.end(), values);
        }
      });
  }

  void SnapshotWriter::add_unknowns()
  {
    int first = taken::elevation;
    for (const state::Variable &variable : state.variables)
    {
      if (!variable.is_unknown())
        continue;
      if (variable.is_vector)
        add_field(variable.name,
                  [first](const Point &point, const float *node) { return in_picture(point, node + first); });
      else
        add_field(variable.name,
                  [first](const Point &, const float *node) { return std::array{node[first]}; });
      if (first == taken::elevation)
        add_depth_and_bed();
      first += variable.n_components();
    }
  }

  void SnapshotWriter::add_depth_and_bed()
  {
    add_field("depth", [own = taken_depth](const Point &, const float *node)
              { return std::array{own ? node[*own] : node[taken::rest_depth] + node[taken::elevation]}; });
    add_field("bed", [](const Point &, const float *node) { return std::array{-node[taken::rest_depth]}; });
  }

  void SnapshotWriter::add_derived_fields()
  {
    const Context &context = state.grid.problem.context;
    const auto g = static_cast<float>(context.gravity),
               current = static_cast<float>(dot(context.background_velocity, context.background_velocity));

    // A film is given an infinite depth, which spares the fields that divide by it a spike.
    const auto flow_depth = [is_linear = state.grid.problem.is_linear(), own = taken_depth](const float *node)
    {
      return own ? (node[*own + 1] > 0 ? node[*own] : HUGE_VALF)
                 : node[taken::rest_depth] + (is_linear ? 0 : node[taken::elevation]);
    };

    add_field("vorticity",
              [](const Point &, const float *node) { return std::array{node[taken::vorticity]}; });
    add_field("potential_vorticity", [=](const Point &, const float *node)
              { return std::array{(node[taken::vorticity] + node[taken::coriolis]) / flow_depth(node)}; });
    const auto buoyancy = [g, is_thermal = context.model == Model::thermal](const float *node)
    { return is_thermal ? node[taken::buoyancy] : g; };
    add_field("froude",
              [=](const Point &point, const float *node)
              {
                const auto [u, v, w] = in_picture(point, node + taken::u_q);
                return std::array{std::sqrt((current > 0 ? current : u * u + v * v + w * w) /
                                            (buoyancy(node) * flow_depth(node)))};
              });
    if (taken_depth)
      add_field("wet", [=](const Point &, const float *node)
                { return std::array{flow_depth(node) < HUGE_VALF ? 1.F : 0.F}; });
  }

  void SnapshotWriter::copy_row(const state::GridState &grid, const state::PatchState &water, const int j,
                                Sheet &sheet) const
  {
    const int width = water.patch.inner.size[0];
    thread_local std::vector<double> curl;
    const bool needs_curl = selection.wants("vorticity") || selection.wants("potential_vorticity");
    if (needs_curl)
      vorticity_of_row(water, j, curl);
    for (int i = 0; i < width && needs_curl; ++i)
    {
      sheet.node(i, j)[taken::vorticity] = static_cast<float>(curl[i]);
      sheet.node(i, j)[taken::coriolis] = static_cast<float>(water.patch.coriolis(i, j));
    }

    int place = taken::elevation;
    for (const state::Variable &variable : state.variables)
      for (int c = 0; c < variable.n_components() && variable.is_unknown(); ++c, ++place)
      {
        const NodeView<const Real> array = water.array(variable.array);
        for (int i = 0; i < width; ++i)
          sheet.node(i, j)[place] = static_cast<float>(array(variable.first_component + c, i, j));
      }

    // The state holds the buoyancy in another form.
    for (int i = 0; i < width && water.patch.problem.is_thermal(); ++i)
      sheet.node(i, j)[taken::buoyancy] =
        static_cast<float>(water.patch.is_land(i, j) ? 0 : water.buoyancy(i, j));

    for (int i = 0; i < width && taken_depth; ++i)
    {
      float *const node = sheet.node(i, j);
      node[*taken_depth] = water.is_wet(i, j) ? static_cast<float>(water.flow_depth(i, j)) : 0;
      node[*taken_depth + 1] = water.flow_depth(i, j) > grid.grid.flood_depth ? 1 : 0;
      if (!water.is_wet(i, j))
        node[taken::elevation] = -node[taken::rest_depth];
    }
  }

  void SnapshotWriter::take()
  {
    for (const state::GridState *grid : grids)
      grid->update_halos();
    fill_sheets(
      grids, n_taken,
      [this](const state::GridState &grid, const state::PatchState &water, const int j, Sheet &sheet)
      { copy_row(grid, water, j, sheet); },
      sheets);
  }

  std::vector<float> SnapshotWriter::values_on(const state::GridState &grid,
                                               const state::PatchState &water) const
  {
    const grid::Patch &patch = water.patch;
    const std::size_t n_nodes = patch.inner.n_nodes();
    Sheet sheet = {&patch.problem.domain, patch.tile.block, patch.tile.box, n_taken,
                   std::vector<float>(n_nodes * n_taken)};
    formats::Drawing flat;
    flat.points.reserve(n_nodes);
    const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
    patch.inner.for_each(
      [&](const int i, const int j)
      {
        sheet.node(i, j)[taken::rest_depth] = static_cast<float>(patch.rest_depth(i, j));
        Point point = {static_cast<int>(flat.points.size()), {}, {}};
        for (int d = 0; d < 2; ++d)
        {
          const Vec2 dual = nodes[point.node].basis.dual(d);
          point.duals[d] = {static_cast<float>(dual.x), static_cast<float>(dual.y), 0};
        }
        flat.points.push_back(point);
      });
    for (int j = 0; j < patch.inner.size[1]; ++j)
      copy_row(grid, water, j, sheet);

    // A vector has three components in a picture, and its last is left out.
    std::size_t per_node = 0;
    for (const formats::PointField &field : descriptions)
      per_node += std::min(field.n_components, 2);
    std::vector<float> values(n_nodes * per_node), of_field(3 * n_nodes);
    for (std::size_t f = 0, place = 0; f < descriptions.size(); ++f)
    {
      evaluators[f](sheet, flat, of_field.data());
      const int n_components = descriptions[f].n_components;
      for (int c = 0; c < std::min(n_components, 2); ++c, ++place)
        for (std::size_t n = 0; n < n_nodes; ++n)
          values[n * per_node + place] = of_field[n * n_components + c];
    }
    return values;
  }

  std::shared_ptr<const formats::Drawing> SnapshotWriter::drawing(const std::size_t sheet)
  {
    if (!drawings.empty() && drawings[sheet])
      return drawings[sheet];
    auto made = std::make_shared<const formats::Drawing>(draw(sheets[sheet], as_map, selection.region()));
    if (!drawings.empty())
      drawings[sheet] = made;
    return made;
  }

  void SnapshotWriter::write(const std::filesystem::path &path)
  {
    const formats::Picture picture = {
      fields(), sheets.size(), [&](const std::size_t s) { return drawing(s); },
      [&](const std::size_t s, const formats::Drawing &drawing, const std::size_t field, float *values)
      { evaluators[field](sheets[s], drawing, values); }};
    write_file(path,
               [&](std::ostream &file)
               {
                 if (!pieces)
                   return formats::write_raw_vtu(file, picture);
                 formats::write_vtu_header(file);
                 if (!pieces->write(file, picture))
                   formats::write_empty_piece(file, fields());
                 formats::write_vtu_footer(file);
               });
  }
}
