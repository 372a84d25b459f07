#pragma once

/// @file
/// Declares the interface of bathymetry plugins.

#include <rswe/base/plugin.h>

/// Holds the plugins that give the sea floor; see @ref bathymetry_plugins.
namespace rswe::bathymetry
{
  /// Describes a node, and the part of the sea floor that it stands for.
  struct Footprint
  {
    /// Holds the node's x and y in metres, or its longitude and latitude in degrees.
    Vec2 center;
    /// Gives the step in coordinates to the next node along q. Zero asks for the value at the centre, and
    /// both steps are zero unless Interface::is_measured() is true.
    Vec2 along_q = {};
    /// Gives the step to the next node along r, in the same way.
    Vec2 along_r = {};
    /// Gives the node's depth in metres if the mesh brings one, as a ROMS grid does. Where it is not
    /// positive, the node is land.
    std::optional<double> mesh_depth = {};
  };

  /// Describes the ground at a node, as the scheme takes it.
  struct Bed
  {
    /// Gives the metres below the level at rest, so it is negative above the sea.
    double depth = 0;
    /// Says whether the node is land, which is a wall and has no unknowns.
    bool is_land = false;
  };

  /// A bathymetry plugin gives the depth at rest, positive down. Threads call it at once, and each rank asks
  /// for its own nodes, so it must not communicate.
  class Interface : public Plugin
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Declares `Sea level`, `Sea at`, `Land depth` and `Minimum depth`.
    static void declare_family_parameters(Section &section);

    /// Reads the family's entries, before the plugin reads its own.
    void parse_family_parameters(const Section &section) override;

    /// Returns a depth in metres for each of the @p nodes, as the source has it: negative on land, and
    /// without the `Sea level`. A node's depth must not depend on which others are in the list.
    virtual std::vector<double> depths(const std::vector<Footprint> &nodes) const = 0;

    /// Returns whether the depths are measured, and so rough at the scale of the mesh. The footprints then
    /// have a size to average over, and the scheme has dissipation by default.
    virtual bool is_measured() const { return false; }

    /// Returns what `Sea level`, `Land depth` and `Minimum depth` make of the depths(). Land is not deepened.
    std::vector<Bed> beds(const std::vector<Footprint> &nodes) const;

    /// Returns the depths of the beds(), but zero on land.
    std::vector<double> wet_depths(const std::vector<Footprint> &nodes) const;

    /// Applies `Land depth` and `Minimum depth` to a @p depth from any source, and returns zero for land.
    /// Without a `Land depth`, a depth that is not positive is an InputError that names the place @p at.
    double wet_depth(double depth, const Vec2 &at) const;

    /// Returns the depth below the `Sea level` at one place, whether or not that is land.
    double depth_at(const Vec2 &at) const { return depths({{at}}).front() + sea_level; }

    /// Returns the places of `Sea at`. If there are any, only water that is joined to them starts wet.
    const std::vector<Vec2> &sea_places() const { return places_of_sea; }

    /// Returns the entry that an error in the depths should point at.
    const Origin &origin() const { return section_origin; }

    /// Returns where `Sea at` was set.
    const Origin &origin_of_sea_places() const { return sea_origin; }

  protected:
    /// Anything shallower than this, in metres, is land. Without it, a depth that is not positive is an
    /// error, or with flooding dry ground. A plugin may give it a default in parse_parameters().
    std::optional<double> land_depth;
    /// Water is deepened to this, in metres.
    double minimum_depth = 0;
    /// Gives the level of the water at rest on the source's scale, in metres. It is added to the depths().
    double sea_level = 0;

  private:
    void read_sea_places(const Section &section);

    Origin section_origin;
    std::vector<Vec2> places_of_sea;
    Origin sea_origin;
  };
}
