#pragma once

/// @file
/// Describes the cells from which the blocks of nodes are made.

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

  /// Holds a triangulation each of whose active cells is to become a block, with what deal.II does not
  /// record. Faces that `add_periodicity` has paired become an interface.
  struct CoarseMesh
  {
    /// Points to the cells, in the plane or in space. Their vertices are in metres.
    std::variant<std::shared_ptr<const dealii::Triangulation<2, 2>>,
                 std::shared_ptr<const dealii::Triangulation<2, 3>>>
      triangulation;
    /// Is the plane or the sphere on which the cells lie.
    Surface surface = {};
    /// Gives names to the boundary ids, for use in `subsection Boundary <names>`.
    std::map<unsigned int, std::string> boundary_names = {};
    /// Says whether a mesh of one cell wraps around along q and r. With more cells that is refused.
    std::array<bool, 2> periodic = {};
    /// Holds the numbers by which the user knows the cells. If it is empty, they count from 1.
    std::vector<long> cell_numbers = {};
  };

  /// Says how finely the cells are sampled.
  struct Resolution
  {
    /// Gives the nodes along q and r of every block, both ends counted.
    std::array<int, 2> nodes = {};
    /// If this is set, each chain of opposite edges gets the nodes that bring its longest edge to this
    /// spacing, in metres.
    std::optional<double> spacing = {};
    /// Is the entry that an error in the resolution points at.
    Origin origin = {};
  };

  /// Maps (q, r) in the unit square to a position in space, in metres. Threads may call it at once.
  using Map = std::function<Vec3(const Vec2 &)>;

  /**
   * Returns one cell whose manifold is a copy of @p map. Its sides q = 0, q = 1, r = 0 and r = 1 have the ids
   * 0 to 3 and these @p names. The surface is the plane, so set CoarseMesh::surface for a map onto a sphere.
   */
  CoarseMesh mapped_cell(const Map &map,
                         const std::array<std::string, 4> &names = {"left", "right", "bottom", "top"});

  /**
   * Turns the cells into blocks, as Interface::domain() does for a plugin. A cell from mapped_cell() follows
   * its map. Any other is blended from its four edges, so that only edges need manifolds. Errors in the mesh
   * point at @p origin.
   */
  Domain make_domain(const CoarseMesh &mesh, const Resolution &resolution, int order, const Origin &origin);
}
