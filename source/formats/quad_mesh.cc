#include <rswe/base/text.h>
#include <rswe/formats/quad_mesh.h>

namespace rswe::formats
{
  Vec2 Curve::operator()(const double t) const
  {
    Vec2 offset;
    for (std::size_t k = 1; k < points.size(); ++k)
    {
      double weight = 1;
      for (std::size_t l = 0; l < points.size(); ++l)
        if (l != k)
          weight *= (t - parameters[l]) / (parameters[k] - parameters[l]);
      offset = offset + weight * (points[k] - points[0]);
    }
    return points[0] + offset;
  }

  void QuadMesh::add_node(const long number, const Vec3 &position, const Origin &origin)
  {
    if (!nodes.emplace(number, position).second)
      throw InputError(origin, concat("node ", number, " is defined twice"),
                       "Merge the mesh into one part, with one numbering.");
  }

  Vec2 QuadMesh::node(const long number, const Origin &origin) const
  {
    const auto found = nodes.find(number);
    if (found == nodes.end())
      throw InputError(origin, concat("node ", number, " has not been defined"),
                       "List the nodes before the elements.");
    return {found->second.x, found->second.y};
  }

  void QuadMesh::add_cell(const long number, const std::vector<long> &cell_nodes, const int degree,
                          const Origin &origin)
  {
    if (cell_nodes.size() < 4 * static_cast<std::size_t>(degree))
      throw InputError(origin, concat("cell ", number, " has too few nodes"), "Export the mesh again.");
    if (cells.size() >= most_cells)
      throw InputError(origin, concat("a mesh may have at most ", most_cells, " cells"),
                       "Each cell becomes a block of many nodes: use fewer and larger ones.");
    cells.push_back({number, {cell_nodes[0], cell_nodes[1], cell_nodes[2], cell_nodes[3]}, origin});

    for (int e = 0; e < 4 && degree > 1; ++e)
    {
      const long from = cell_nodes[e], to = cell_nodes[(e + 1) % 4];
      Curve curve;
      for (int k = 0; k <= degree; ++k)
      {
        curve.parameters.push_back(static_cast<double>(k) / degree);
        curve.points.push_back(node(k == 0        ? from
                                    : k == degree ? to
                                                  : cell_nodes[3 + e * (degree - 1) + k],
                                    origin));
      }
      curves[edge(from, to)] = curve;
    }
  }

  QuadMesh read_quad_mesh(const std::string &path, const Origin &named_at)
  {
    TextFile file(path, named_at, 512 * TextFile::mebibyte);
    std::string line;
    while (file.read_line(line) && trim(line).empty())
      ;
    const bool is_gmsh = trim(line) == "$MeshFormat";
    if (!is_gmsh && !starts_with(trim(line), "*"))
      throw InputError(
        file.origin(), "this is not a mesh in Gmsh's or Abaqus's format",
        "Save it as Gmsh 2.2 or 4.1 text, or as Abaqus. `gmsh -2 file.geo` meshes a geometry.");

    TextFile from_the_start(path, named_at, file.size());
    QuadMesh mesh = is_gmsh ? read_gmsh(from_the_start) : read_abaqus(from_the_start);
    if (mesh.cells.empty())
      throw InputError({path}, "the mesh has no quadrilaterals",
                       "In Gmsh, recombine the surfaces and put them in a physical group.");
    return mesh;
  }
}
