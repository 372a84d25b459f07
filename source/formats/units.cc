#include <rswe/base/calendar.h>
#include <rswe/base/text.h>
#include <rswe/base/vector.h>
#include <rswe/formats/units.h>

#include <algorithm>

namespace rswe::formats
{
  namespace
  {
    struct Unit
    {
      Quantity quantity;
      double factor;
      std::string_view spellings;
    };

    constexpr double foot = 0.3048, nautical_mile = 1852;

    // Spellings are in lower case, without blanks, `*`, `^` and `.`.
    constexpr Unit units[] = {
      {Quantity::time, 1e-3, "ms"},
      {Quantity::length, 1, "m meter meters metre metres"},
      {Quantity::length, 1e-2, "cm centimeter centimeters centimetre centimetres"},
      {Quantity::length, 1e-3, "mm millimeter millimeters millimetre millimetres"},
      {Quantity::length, 1e3, "km kilometer kilometers kilometre kilometres"},
      {Quantity::length, foot, "ft foot feet"},
      {Quantity::length, 6 * foot, "fathom fathoms"},
      {Quantity::length, nautical_mile, "nm nmi"},
      {Quantity::speed, 1,
       "m/s ms-1 m/sec metersecond-1 metresecond-1 meter/second meters/second meterspersecond "
       "metrespersecond"},
      {Quantity::speed, 1e-2, "cm/s cms-1 cm/sec"},
      {Quantity::speed, foot, "ft/s"},
      {Quantity::speed, 1 / 3.6, "km/h"},
      {Quantity::speed, nautical_mile / 3600, "kn kt kts knot knots"},
      {Quantity::discharge, 1, "m2/s m2s-1 m²/s m3/s/m"},
      {Quantity::discharge, foot *foot, "ft2/s"},
      {Quantity::pressure, 1, "pa pascal pascals n/m2 nm-2"},
      {Quantity::pressure, 1e2, "hpa mb mbar millibar millibars"},
      {Quantity::pressure, 1e3, "kpa"},
      {Quantity::angle, 1, "deg degree degrees ° degrees_east degrees_north °e °n"},
      {Quantity::angle, 1 / degree, "rad radian radians"},
    };
  }

  std::optional<double> to_si(const std::string_view unit, const Quantity quantity)
  {
    std::string plain = to_lower(unit);
    plain.erase(std::remove_if(plain.begin(), plain.end(),
                               [](const char c) {
                                 return contains(" *^.", {&c, 1});
                               }),
                plain.end());
    if (plain.empty() || plain == "-" || plain == "1")
      return 1;
    for (const Unit &known : units)
      if (const auto spellings = words(known.spellings);
          known.quantity == quantity && std::count(spellings.begin(), spellings.end(), plain) > 0)
        return known.factor;
    return quantity == Quantity::time ? seconds_per(plain) : std::nullopt;
  }

  bool is_unit(const std::string_view text)
  {
    return std::any_of(std::begin(units), std::end(units),
                       [&](const Unit &unit) { return to_si(text, unit.quantity).has_value(); });
  }
}
