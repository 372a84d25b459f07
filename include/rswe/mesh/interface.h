#pragma once

#include <rswe/base/plugin.h>
#include <rswe/mesh/coarse_mesh.h>

namespace rswe::mesh
{
  /// A mesh plugin gives a deal.II triangulation with manifolds and boundary ids.
  class Interface : public Plugin
  {
  public:
    using Family = Interface;

    static void declare_family_parameters(Section &section);
    void parse_family_parameters(const Section &section) override;

    virtual CoarseMesh coarse_mesh() const = 0;

    /// The blocks for a scheme of this order.
    virtual Domain domain(int order) const;

  protected:
    const Origin &origin() const { return section_origin; }

  private:
    Resolution resolution;
    Origin section_origin;
    Log *log = nullptr;
  };

  /// The entry `Periodic`, for meshes of one cell.
  void declare_periodic(Section &section);
  std::array<bool, 2> parse_periodic(const Section &section);

  /// The entries `Lower corner` and `Upper corner`, as the map from the unit square to coordinates.
  struct Corners
  {
    Vec2 lower;
    Vec2 upper;

    static void declare(Section &section, const std::string &lower, const std::string &upper,
                        const std::string &meaning);
    static Corners parse(const Section &section);

    Vec2 operator()(const Vec2 &qr) const
    {
      return {(1 - qr.x) * lower.x + qr.x * upper.x, (1 - qr.y) * lower.y + qr.y * upper.y};
    }
  };

  /// The entry `Radius`, for meshes on a sphere.
  void declare_radius(Section &section);
}
