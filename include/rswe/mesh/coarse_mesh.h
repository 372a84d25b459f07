#pragma once

#include <rswe/base/error.h>
#include <rswe/base/surface.h>

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

// From deal.II 9.5 on, C++20 gives the class a constraint that a declaration would have to repeat.
#if __cplusplus > 201703L
#include <deal.II/grid/tria.h>
#else
namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;
}
#endif

namespace rswe::mesh
{
  struct Domain;

  /// A triangulation each of whose active cells is to become a block, with what deal.II does not record.
  /// Faces that `add_periodicity` has paired become an interface.
  struct CoarseMesh
  {
    std::variant<std::shared_ptr<const dealii::Triangulation<2, 2>>,
                 std::shared_ptr<const dealii::Triangulation<2, 3>>>
      triangulation;
    Surface surface = {};
    std::map<unsigned int, std::string> boundary_names = {};
    /// For a mesh of one cell: whether it wraps around along q and r. With more cells it is refused.
    std::array<bool, 2> periodic = {};
    /// The numbers by which the user knows the cells. When empty they count from 1.
    std::vector<long> cell_numbers = {};
  };

  /// How finely the cells are sampled.
  struct Resolution
  {
    /// Nodes along q and r of every block, both ends counted.
    std::array<int, 2> nodes = {};
    /// If set, each chain of opposite edges gets the nodes that bring its longest edge to this spacing.
    std::optional<double> spacing = {};
    Origin origin = {};
  };

  using Map = std::function<Vec3(const Vec2 &)>;

  /// One cell whose manifold is @p map on the unit square. Its sides have the ids 0 to 3 and these names.
  CoarseMesh mapped_cell(const Map &map,
                         const std::array<std::string, 4> &names = {"left", "right", "bottom", "top"});

  /**
   * Turns the cells into blocks. A cell with a MappedManifold follows it; any other is blended from its four
   * edges, so that only edges need manifolds.
   */
  Domain make_domain(const CoarseMesh &mesh, const Resolution &resolution, int order, const Origin &origin);
}
