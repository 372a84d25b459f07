#include <rswe/forcing/time_scale.h>

namespace rswe::forcing
{
  void declare_time_scale(Section &section)
  {
    section.declare(
      "Time scale", "",
      "A time T in seconds, if the formulas have no kink in t and change no faster than sin(t/T). "
      "They are then interpolated in time, which is much faster.");
  }

  Smoothness read_time_scale(const Section &section, const Context &context, const bool are_steady)
  {
    const std::optional<double> scale = section.optional_positive("Time scale");
    if (are_steady)
      return {};
    return scale ? Smoothness{context.start_time, HUGE_VAL, Smoothness::Shape::curved, 1 / *scale}
                 : Smoothness::unknown();
  }
}
