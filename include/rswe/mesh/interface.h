#pragma once

/// @file
/// Declares the interface of mesh plugins, and entries that several of them share.

#include <rswe/base/plugin.h>
#include <rswe/mesh/coarse_mesh.h>

/// Holds the plugins that give the shape of the domain; see @ref mesh_plugins.
namespace rswe::mesh
{
  /// A mesh plugin gives a deal.II triangulation with manifolds and boundary ids. Every rank makes the whole
  /// of it. The plugin may be destroyed before the run, so a map or manifold must not refer to it.
  class Interface : public Plugin
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Declares `Nodes`, `Spacing` and `Coordinate system`.
    static void declare_family_parameters(Section &section);

    /// Reads the resolution, before the plugin reads its own entries.
    void parse_family_parameters(const Section &section) override;

    /// Returns the cells, each of which becomes a block of nodes. A few large cells cost least.
    virtual CoarseMesh coarse_mesh() const = 0;

    /// Returns the blocks for a scheme of this @p order, which it makes from coarse_mesh(). The header of
    /// `Domain` is not installed, so a plugin outside rswe leaves this as it is.
    virtual Domain domain(int order) const;

  protected:
    /// Returns the place of the mesh's section, for errors to point at.
    const Origin &origin() const { return section_origin; }

  private:
    Resolution resolution;
    Origin section_origin;
    Log *log = nullptr;
  };

  /// Declares the entry `Periodic`, for meshes of one cell.
  void declare_periodic(Section &section);

  /// Returns whether `Periodic` names q and r, as CoarseMesh::periodic takes it.
  std::array<bool, 2> parse_periodic(const Section &section);

  /// Holds the entries `Lower corner` and `Upper corner`, as the map from the unit square to coordinates.
  struct Corners
  {
    /// Holds the least coordinates.
    Vec2 lower;
    /// Holds the greatest coordinates.
    Vec2 upper;

    /// Declares both entries with the defaults @p lower and @p upper. The @p meaning, such as "x and y",
    /// completes their descriptions.
    static void declare(Section &section, const std::string &lower, const std::string &upper,
                        const std::string &meaning);

    /// Reads both entries, and refuses an upper corner that is not beyond the lower one in both directions.
    static Corners parse(const Section &section);

    /// Returns the coordinates of the point @p qr of the unit square.
    Vec2 operator()(const Vec2 &qr) const
    {
      return {(1 - qr.x) * lower.x + qr.x * upper.x, (1 - qr.y) * lower.y + qr.y * upper.y};
    }
  };

  /// Declares the entry `Radius` in metres, for meshes on a sphere. Its default is the Earth's.
  void declare_radius(Section &section);
}
