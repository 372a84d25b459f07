#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class LongitudeLatitude : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      Corners::declare(section, "", "", "longitude and latitude in degrees");
      declare_radius(section);
    }

    void parse_parameters(const Section &section) override
    {
      corners = Corners::parse(section);
      const double span = corners.upper.x - corners.lower.x;
      is_periodic = std::abs(span - 360) < 1e-9;
      if (span > 360 && !is_periodic)
        section.refuse("Upper corner", "the mesh spans more than 360° of longitude",
                       "Give longitude first, in degrees.");
      if (corners.lower.y <= -90 || corners.upper.y >= 90)
        section.refuse(corners.lower.y <= -90 ? "Lower corner" : "Upper corner",
                       "the mesh reaches a pole, where its meridians meet",
                       "Keep the latitudes between -90 and 90, or use `Type = cubed sphere`.");
      surface = Surface(section.positive("Radius"), corners.lower.x - (360 - span) / 2);
    }

    CoarseMesh coarse_mesh() const override
    {
      CoarseMesh mesh = mapped_cell([corners = corners, surface = surface](const Vec2 &qr)
                                    { return surface.position(corners(qr)); },
                                    {"west", "east", "south", "north"});
      mesh.surface = surface;
      mesh.periodic[0] = is_periodic;
      return mesh;
    }

  private:
    Corners corners;
    Surface surface;
    bool is_periodic = false;
  };

  RSWE_REGISTER(LongitudeLatitude, "longitude latitude",
                "A grid of meridians and parallels, with the boundaries `west`, `east`, `south` and `north`. "
                "It is periodic "
                "when it spans 360°, and cannot reach a pole.");
}
