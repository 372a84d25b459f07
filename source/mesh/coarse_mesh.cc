#include <rswe/base/text.h>
#include <rswe/mesh/blended_chart.h>
#include <rswe/mesh/mapped_manifold.h>
#include <rswe/mesh/resolution.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace rswe::mesh
{
  namespace
  {
    template <int spacedim>
    using TriangulationPointer = std::shared_ptr<const dealii::Triangulation<2, spacedim>>;

    /// The cell's vertex at which its coordinate along a face starts.
    constexpr std::array<unsigned int, n_sides> first_vertex_of_face = {0, 1, 0, 2};

    template <typename Cell>
    bool runs_against_face(const Cell &cell, const int face)
    {
      return cell->vertex_index(first_vertex_of_face[face]) != cell->face(face)->vertex_index(0);
    }

    template <int spacedim, typename Cell>
    std::shared_ptr<const Chart> chart_of(const TriangulationPointer<spacedim> &triangulation,
                                          const Cell &cell, const Surface &surface)
    {
      if constexpr (spacedim == 3)
        if (const auto *manifold = dynamic_cast<const MappedManifold *>(&cell->get_manifold());
            manifold != nullptr && cell->level() == 0)
          return manifold->chart();

      std::array<BlendedChart::Edge, n_sides> edges;
      for (int f = 0; f < n_sides; ++f)
        // Both cells at an edge evaluate it in the face's own direction, so they get the same curve. The
        // triangulation is captured to keep the face alive.
        edges[f] =
          [triangulation, face = cell->face(f), backwards = runs_against_face(cell, f)](const double t)
        {
          const double weight = backwards ? 1 - t : t;
          if (weight == 0 || weight == 1)
            return to_vector(face->vertex(weight == 0 ? 0 : 1));
          return to_vector(
            face->get_manifold().get_intermediate_point(face->vertex(0), face->vertex(1), weight));
        };
      return std::make_shared<BlendedChart>(edges, surface);
    }

    /// Whether the two @p sides of the two @p blocks run against each other. One must be a shifted copy of
    /// the other.
    bool is_reversed_copy(const Domain &domain, const std::array<int, 2> &blocks,
                          const std::array<int, 2> &sides)
    {
      const auto position = [&](const int n, const double along)
      {
        const double across = is_upper(sides[n]) ? 1 : 0;
        return domain.blocks[blocks[n]].chart->position(
          normal_direction(sides[n]) == 0 ? Vec2{across, along} : Vec2{along, across});
      };
      const Vec3 chord = position(0, 1) - position(0, 0);
      const bool reversed = dot(chord, position(1, 1) - position(1, 0)) < 0;
      const auto shift_at = [&](const double along)
      { return position(1, reversed ? 1 - along : along) - position(0, along); };
      for (const double along : {0.17, 0.5, 0.71, 1.})
        if (norm(shift_at(along) - shift_at(0)) > 1e-9 * norm(chord))
          throw InputError(domain.origin,
                           concat("the periodic faces of cells ", domain.blocks[blocks[0]].number, " and ",
                                  domain.blocks[blocks[1]].number, " differ by more than a shift"),
                           "Make them shifted copies of each other. Faces that are turned cannot be joined.");
      return reversed;
    }

    template <int spacedim>
    void add_blocks(Domain &domain, const CoarseMesh &mesh,
                    const TriangulationPointer<spacedim> &triangulation)
    {
      struct FirstVisit
      {
        int block = -1;
        int side = 0;
        bool backwards = false;
      };
      std::vector<FirstVisit> visits(triangulation->n_raw_lines());

      for (const auto &cell : triangulation->active_cell_iterators())
      {
        const int index = static_cast<int>(domain.blocks.size());
        Block &block = domain.blocks.emplace_back();
        block.number = mesh.cell_numbers.empty() ? index + 1 : mesh.cell_numbers[index];
        block.periodic = mesh.periodic;
        if (cell->n_vertices() != 4)
          throw InputError(domain.origin, concat("cell ", block.number, " is a triangle"),
                           "Use a mesh of quadrilaterals.");

        block.chart = chart_of<spacedim>(triangulation, cell, domain.surface);
        const bool is_mirrored = !is_right_handed(*block.chart, domain.surface);
        if (is_mirrored)
          block.chart = mirrored(block.chart);

        for (int f = 0; f < n_sides; ++f)
        {
          const auto face = cell->face(f);
          const int s = is_mirrored && normal_direction(f) == 0 ? 1 - f : f;
          const bool backwards = runs_against_face(cell, f) != (is_mirrored && edge_direction(f) == 0);
          const bool is_periodic = cell->has_periodic_neighbor(f);
          if (face->has_children() || (is_periodic && (cell->periodic_neighbor(f)->has_children() ||
                                                       cell->periodic_neighbor_is_coarser(f))))
            throw InputError(domain.origin, concat("cell ", block.number, " has a hanging node"),
                             "Use a mesh whose cells meet corner to corner.");

          // Two periodic faces make one interface, which goes by the lower of their numbers.
          const int edge =
            is_periodic
              ? std::min(face->index(),
                         cell->periodic_neighbor(f)->face(cell->periodic_neighbor_face_no(f))->index())
              : face->index();
          if (face->at_boundary() && !is_periodic)
            block.sides[s].boundary_id = face->boundary_id();
          else if (FirstVisit &first = visits[edge]; first.block < 0)
            first = {index, s, backwards};
          else
          {
            const bool reversed = is_periodic
                                    ? is_reversed_copy(domain, {first.block, index}, {first.side, s})
                                    : backwards != first.backwards;
            block.sides[s] = {first.block, first.side, reversed};
            domain.blocks[first.block].sides[first.side] = {index, s, reversed};
          }
        }
      }
    }

    /// Right-handed blocks that lie on either side of an edge pass it in opposite senses going round.
    void refuse_overlaps(const Domain &domain)
    {
      const auto runs_anticlockwise = [](const int side) { return side == 1 || side == 2; };
      for (const Block &block : domain.blocks)
        for (int s = 0; s < n_sides; ++s)
          if (const Side &side = block.sides[s];
              side.is_interface() &&
              (runs_anticlockwise(s) == runs_anticlockwise(side.neighbor_side)) != side.reversed)
            throw InputError(domain.origin,
                             concat("cells ", block.number, " and ", domain.blocks[side.neighbor].number,
                                    " are folded over each other"),
                             "Move the vertices of the edge that they share.");
    }

    Vec3 period_of(const Domain &domain, const Block &block, const int d)
    {
      const auto shift_at = [&](const double across)
      {
        return d == 0 ? block.chart->position({1, across}) - block.chart->position({0, across})
                      : block.chart->position({across, 1}) - block.chart->position({across, 0});
      };
      const double size = norm(block.chart->position({0.5, 0.5}) - block.chart->position({0, 0}));
      const Vec3 period = norm(shift_at(0)) > 1e-9 * size ? shift_at(0) : Vec3();
      for (const double across : {0.17, 0.5, 0.71, 1.})
        if (norm(shift_at(across) - period) > 1e-9 * size)
          throw InputError(domain.origin, concat("the mesh is not periodic along ", "qr"[d]),
                           "The two edges must coincide or be shifted copies of each other.");
      return period;
    }
  }

  Domain make_domain(const CoarseMesh &mesh, const Resolution &resolution, const int order,
                     const Origin &origin)
  {
    Domain domain = {mesh.surface, order, {}, {}, origin};
    std::visit([&](const auto &triangulation) { add_blocks(domain, mesh, triangulation); },
               mesh.triangulation);
    if ((mesh.periodic[0] || mesh.periodic[1]) && domain.blocks.size() > 1)
      throw InputError(
        origin,
        concat("the mesh is periodic and has ", domain.blocks.size(),
               " cells, but only a mesh of one cell can wrap around"),
        "Make it one cell with `mapped_cell`, or join its faces with the triangulation's `add_periodicity`.");
    refuse_overlaps(domain);

    for (Block &block : domain.blocks)
      for (int s = 0; s < n_sides; ++s)
        if (const int d = normal_direction(s); block.periodic[d])
          block.period[d] = period_of(domain, block, d);
        else if (const Side &side = block.sides[s]; !side.is_interface())
        {
          const auto name = mesh.boundary_names.find(side.boundary_id);
          domain.boundaries[side.boundary_id] = name != mesh.boundary_names.end() ? name->second : "";
        }

    set_block_sizes(domain, resolution);
    return domain;
  }
}
