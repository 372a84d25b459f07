#include <rswe/base/lagrange.h>
#include <rswe/base/text.h>
#include <rswe/formats/netcdf.h>
#include <rswe/mesh/roms.h>

namespace rswe::mesh
{
  namespace
  {
    std::vector<double> read_on_rho_points(const formats::NetcdfFile &file, const std::string &name)
    {
      const formats::NetcdfFile::Variable *variable = file.find(name), *depth = file.find("h");
      if (variable == nullptr || depth == nullptr || depth->shape.size() != 2 ||
          variable->shape != depth->shape || std::min(depth->shape[0], depth->shape[1]) < 2)
        throw InputError({file.path()},
                         "there is no `" + name + "` on the rho points, so this is not a ROMS or CROCO grid",
                         "A relief grid goes into Bathymetry/File.");
      return file.read(*variable);
    }

    bool is_spherical(const formats::NetcdfFile &file, Log &log)
    {
      if (file.find("lon_rho") == nullptr || file.find("x_rho") == nullptr)
        return file.find("lon_rho") != nullptr;
      if (const auto *flag = file.find("spherical");
          flag != nullptr && (flag->is_numeric ? file.read(*flag) == std::vector{0.}
                                               : contains("Ff0", std::string{file.read_character(*flag)})))
        return false;

      // Grid tools give idealised grids made-up longitudes and latitudes beside the origin.
      for (const char *name : {"lon_rho", "lat_rho"})
        for (const double angle : read_on_rho_points(file, name))
          if (std::abs(angle) > 1)
            return true;
      log.info("Note: the grid lies within a degree of (0, 0), so it is taken as Cartesian. Mesh/Coordinates "
               "overrides that.");
      return false;
    }
  }

  struct RomsGrid::Nodes
  {
    std::array<int, 2> size;
    Surface surface;
    std::vector<Vec3> positions;
    std::vector<double> depths;
    std::vector<double> coriolis;

    /// Exact at the nodes, and cubic between them.
    Vec3 position(const Vec2 &qr) const
    {
      const auto stencil = [&](const int d) { return LagrangeStencil(qr[d] * (size[d] - 1), 4, size[d]); };
      const LagrangeStencil q = stencil(0), r = stencil(1);
      Vec3 sum;
      for (int b = 0; b < r.width; ++b)
        for (int a = 0; a < q.width; ++a)
          sum = sum + q.weights[a] * r.weights[b] *
                        positions[static_cast<std::size_t>(r.nodes[b]) * size[0] + q.nodes[a]];
      return surface.is_sphere() ? surface.radius() / norm(sum) * sum : sum;
    }
  };

  RomsGrid::RomsGrid(const std::string &path, const Origin &named_at, const std::string &coordinates,
                     const double radius, Log &log)
    : origin(named_at)
  {
    const formats::NetcdfFile file(path, named_at);
    Nodes made;
    made.depths = read_on_rho_points(file, "h");
    made.size = {static_cast<int>(file.find("h")->shape[1]), static_cast<int>(file.find("h")->shape[0])};

    const bool is_sphere = coordinates == "file" ? is_spherical(file, log) : coordinates == "spherical";
    const std::vector<double> x = read_on_rho_points(file, is_sphere ? "lon_rho" : "x_rho"),
                              y = read_on_rho_points(file, is_sphere ? "lat_rho" : "y_rho");
    const std::vector<double> mask = file.find("mask_rho") != nullptr ? read_on_rho_points(file, "mask_rho")
                                                                      : std::vector<double>(x.size(), 1);
    if (file.find("f") != nullptr)
      made.coriolis = read_on_rho_points(file, "f");
    if (is_sphere)
      made.surface = Surface(
        radius, x[static_cast<std::size_t>(made.size[1] / 2) * made.size[0] + made.size[0] / 2] - 180);

    for (std::size_t n = 0; n < x.size(); ++n)
    {
      made.positions.push_back(made.surface.position({x[n], y[n]}));
      made.depths[n] = mask[n] > 0.5 ? made.depths[n] : 0;
      if (std::isnan(x[n] + y[n] + made.depths[n] +
                     (made.coriolis.empty() || made.depths[n] <= 0 ? 0 : made.coriolis[n])))
        throw InputError(
          {path}, concat("a value is missing at xi = ", n % made.size[0], ", eta = ", n / made.size[0]),
          "Every rho point needs its position, and a wet one its h and f.");
    }
    nodes = std::make_shared<const Nodes>(std::move(made));
  }

  CoarseMesh RomsGrid::coarse_mesh() const
  {
    CoarseMesh mesh = mapped_cell([nodes = nodes](const Vec2 &qr) { return nodes->position(qr); },
                                  {"west", "east", "south", "north"});
    mesh.surface = nodes->surface;
    return mesh;
  }

  Domain RomsGrid::domain(const int order) const
  {
    Domain made = make_domain(coarse_mesh(), {nodes->size, {}, origin}, order, origin);
    // A left-handed grid has been mirrored.
    const bool is_mirrored = made.blocks.front().sides[0].boundary_id != 0;
    const auto index = [size = nodes->size, is_mirrored](const int i, const int j)
    { return static_cast<std::size_t>(j) * size[0] + (is_mirrored ? size[0] - 1 - i : i); };
    made.node_depth = [nodes = nodes, index](const int i, const int j) { return nodes->depths[index(i, j)]; };
    if (!nodes->coriolis.empty())
      made.node_coriolis = [nodes = nodes, index](const int i, const int j)
      { return nodes->coriolis[index(i, j)]; };
    return made;
  }
}
