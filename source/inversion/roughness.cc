#include <rswe/inversion/roughness.h>

namespace rswe::inversion
{
  NormalEquations roughness_of(const Subfaults &subfaults)
  {
    const std::vector<formats::Fault> &faults = subfaults.model.faults;
    const std::size_t size = faults.size();
    std::vector<Vec2> middles(size);
    std::vector<double> depths(size);
    for (std::size_t n = 0; n < size; ++n)
    {
      middles[n] = subfaults.place_on(faults[n], 0, Subfaults::offset_of(faults[n], 0.5));
      depths[n] = faults[n].top_depth() + 0.5 * faults[n].width * std::sin(faults[n].dip * degree);
    }

    // Where a subfault lies from another, along the strike and up the dip, in their mean lengths and widths.
    const auto offset = [&](const std::size_t from, const std::size_t to)
    {
      const formats::Fault &a = faults[from], &b = faults[to];
      const Vec2 flat =
        formats::turned(subfaults.surface.displacement(middles[from], middles[to]), a.strike * degree);
      const double rise = depths[from] - depths[to];
      const bool is_above = rise * std::sin(a.dip * degree) - flat.x * std::cos(a.dip * degree) > 0;
      return Vec2{2 * flat.y / (a.length + b.length),
                  (is_above ? 2 : -2) * std::hypot(flat.x, rise) / (a.width + b.width)};
    };

    // Those that share an edge lie 1 apart, and those that share a corner 1.41. A table may list each place
    // twice, to let the rake vary, and each of those then goes with the neighbours of the nearer rake.
    constexpr double same_place = 0.3, neighboring = 1.25;
    const auto turn = [&](const std::size_t a, const std::size_t b)
    { return std::abs(longitude_near(faults[a].rake - faults[b].rake, 0)); };
    std::vector<double> rows(size * size);
    for (std::size_t n = 0; n < size; ++n)
    {
      std::vector<std::size_t> near;
      for (std::size_t other = 0; other < size; ++other)
        if (const double distance = norm(offset(n, other)); distance > same_place && distance < neighboring)
          near.push_back(other);

      double count = 0;
      bool has_one_above = false;
      for (const std::size_t other : near)
        if (std::none_of(near.begin(), near.end(),
                         [&](const std::size_t twin) {
                           return turn(n, twin) < turn(n, other) && norm(offset(other, twin)) <= same_place;
                         }))
        {
          rows[n * size + other] = -1;
          ++count;
          has_one_above = has_one_above || offset(n, other).y > 0.5;
        }
      rows[n * size + n] = std::max(count, has_one_above ? 4. : 3.);
    }

    NormalEquations roughness(size);
    roughness.add_rows(rows, std::vector<double>(size));
    return roughness;
  }
}
