#include <rswe/flow/interface.h>

namespace my_plugins
{
  using namespace rswe;

  /// The slowest standing wave between walls at x = 0 and x = L. It solves the linear model on a flat bed.
  class Seiche : public flow::Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Amplitude", "0.01", "The greatest elevation at the walls in metres.");
      section.declare("Length", "100", "The distance L between the walls in metres.");
    }

    void parse_parameters(const Section &section) override
    {
      if (context().has_flooding)
        section.refuse("Type", "this wave needs water everywhere", "Set `Equations/Flooding = false`.");
      amplitude = section.number("Amplitude");
      wavenumber = pi / section.positive("Length");
    }

    /// With k = pi / L, eta = a cos(k x) cos(k c t) and u = a (c / H) sin(k x) sin(k c t).
    State value(const Place &place, const double time) const override
    {
      const double c = std::sqrt(context().gravity * place.depth);
      const double kx = wavenumber * place.coordinates.x, phase = wavenumber * c * time;
      return {amplitude * std::cos(kx) * std::cos(phase),
              {amplitude * c / place.depth * std::sin(kx) * std::sin(phase), 0}};
    }

  private:
    double amplitude = 0;
    double wavenumber = 0;
  };

  RSWE_REGISTER(Seiche, "seiche", "The slowest standing wave of a closed basin.");
}
