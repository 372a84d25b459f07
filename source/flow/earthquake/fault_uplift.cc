#include <rswe/flow/earthquake/fault_uplift.h>

#include <algorithm>
#include <mutex>

namespace rswe::flow
{
  namespace
  {
    /// At most @p count of the increasing @p times, with the first and the last. Those that are left out lie
    /// in intervals that are short, so a long pause between two shocks stays one.
    std::vector<double> thinned(const std::vector<double> &times, const std::size_t count)
    {
      std::vector<double> kept = times;
      for (double longest = Uplift::instant; kept.size() > count; longest *= 1.1)
      {
        kept = {times.front()};
        for (std::size_t n = 1; n < times.size(); ++n)
          if (n + 1 == times.size() || times[n + 1] - kept.back() > longest)
            kept.push_back(times[n]);
      }
      return kept;
    }
  }

  /// Keeps the uplift of some places at all times(), so that Okada's formulas are evaluated only once.
  struct FaultUplift::History : Sampler<State>
  {
    History(const FaultUplift &faults, const std::vector<Place> &places) : faults(faults), places(places) {}

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  State *values) const override
    {
      std::fill_n(values, count, State());
      if (time <= faults.times().front())
        return;
      std::call_once(is_filled, [&] { fill(); });
      const auto [interval, share] = faults.locate(time);
      const float *const before = uplifts.data() + interval * places.size() + first, *const after =
                                                                                       before + places.size();
      for (std::size_t n = 0; n < count; ++n)
        values[n].elevation = (1 - share) * before[n] + share * after[n];
    }

    void fill() const
    {
      const std::size_t n_intervals = faults.times().size() - 1;
      uplifts.resize((n_intervals + 1) * places.size());
      for (std::size_t p = 0; p < places.size(); ++p)
      {
        const Site site = faults.site_of(places[p]);
        std::array<double, most_times> changes = {};
        for (const Piece &piece : faults.pieces)
        {
          const double lift = faults.lift(piece, site);
          for (std::size_t n = 0; n < piece.shares.size(); ++n)
            changes[piece.first_interval + n] += piece.shares[n] * lift;
        }
        double sum = 0;
        for (std::size_t n = 0; n < n_intervals; ++n)
          uplifts[(n + 1) * places.size() + p] = static_cast<float>(sum += changes[n]);
      }
    }

    const FaultUplift &faults;
    std::vector<Place> places;
    mutable std::once_flag is_filled;
    /// All places at the first time, then at the second, and so on.
    mutable std::vector<float> uplifts;
  };

  FaultUplift::FaultUplift(const formats::FaultModel &model, const double poisson_ratio,
                           const Rupture *rupture, const std::optional<BedSlope> &slope,
                           const Context &context)
    : surface(context.surface), slope(slope)
  {
    if (model.is_geographic && !surface.is_sphere())
    {
      geolocation.emplace(context, model.faults.front().origin);
      surface = {formats::FaultModel::earth_radius, -180};
    }
    add_pieces(model, poisson_ratio, rupture);
    if (rupture != nullptr && rupture->is_timed() && !pieces.empty())
      share_out_slip();
  }

  void FaultUplift::add_pieces(const formats::FaultModel &model, const double poisson_ratio,
                               const Rupture *rupture)
  {
    // A rupture can spread over a large fault only if that is cut, here to about a hundred pieces in all.
    constexpr double wanted_pieces = 100;
    double area = 0;
    for (const formats::Fault &fault : model.faults)
      area += fault.length * fault.width;
    const auto cuts = [&](const double size)
    {
      const double wanted = std::round(size / std::sqrt(area / wanted_pieces));
      return rupture->spreads() ? static_cast<int>(std::clamp(wanted, 1., wanted_pieces)) : 1;
    };

    for (const formats::Fault &fault : model.faults)
    {
      Piece whole = {{fault, poisson_ratio}, surface.position(fault.position), surface.frame(fault.position)};
      if (fault.slip == 0)
        continue;
      if (surface.is_sphere() && fault.reference.of_position != fault.reference.of_depth)
        whole.unit_source_at = fault.position;
      if (rupture == nullptr)
      {
        pieces.push_back(whole);
        continue;
      }
      Vec3 hypocenter = whole.dislocation.centroid();
      if (const std::optional<Vec3> &given = rupture->spreads_from())
      {
        const Vec2 place =
          seen_from(whole, {{given->x, given->y}, surface.position({given->x, given->y}), {}});
        hypocenter = {place.x, place.y, given->z};
      }
      const int n_along = cuts(fault.length), n_down = cuts(fault.width);
      for (int n = 0; n < n_along * n_down; ++n)
      {
        Piece &piece = pieces.emplace_back(whole);
        piece.dislocation = whole.dislocation.piece(n % n_along, n_along, n / n_along, n_down);
        piece.times = rupture->times_of(fault, norm(piece.dislocation.centroid() - hypocenter));
        if (!std::isfinite(piece.times.end))
          throw InputError(fault.origin, "the rupture never reaches this fault", "Check its speed.");
      }
    }
  }

  void FaultUplift::share_out_slip()
  {
    std::vector<double> all;
    for (const Piece &piece : pieces)
      // Eight straight lines follow the rise to within a hundredth.
      for (const double end : {piece.times.start, piece.times.end})
        for (const double share : {0., 0.25, 0.5, 0.75, 1.})
          all.push_back(end + share * (piece.times.peak - end));
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    key_times = thinned(all, most_times);

    for (Piece &piece : pieces)
    {
      const Rupture::Times &times = piece.times;
      piece.first_interval = locate(times.start).first;
      for (std::size_t n = piece.first_interval; key_times[n] < times.end; ++n)
        piece.shares.push_back(times.share_at(key_times[n + 1]) - times.share_at(key_times[n]));
    }
  }

  FaultUplift::Site FaultUplift::site_of(const Place &place) const
  {
    const Vec2 coordinates = geolocation ? geolocation->to_geographic(place.coordinates) : place.coordinates;
    if (!slope)
      return {coordinates, surface.position(coordinates), {}};
    const double to_east = geolocation ? -geolocation->angle_of_east(place.coordinates) : 0;
    return {coordinates, surface.position(coordinates),
            surface.frame(coordinates).in_space(formats::turned(slope->at(place.coordinates), to_east))};
  }

  Vec2 FaultUplift::seen_from(const Piece &piece, const Site &site) const
  {
    // A unit source is laid out along the parallels and meridians, as GeoClaw does.
    const double radius = surface.radius();
    if (const std::optional<Vec2> &at = piece.unit_source_at)
      return radius * degree *
             Vec2{longitude_near(site.coordinates.x - at->x, 0) * std::cos(site.coordinates.y * degree),
                  site.coordinates.y - at->y};

    // For any other fault, distances and directions from its position are those along the sphere.
    const Vec2 offset = piece.frame.components(site.position - piece.position);
    if (!surface.is_sphere())
      return offset;
    const double chord = norm(offset),
                 arc = radius * std::atan2(chord, dot(site.position, piece.position) / radius);
    return chord > 0 ? arc / chord * offset : Vec2{arc, 0};
  }

  double FaultUplift::lift(const Piece &piece, const Site &site) const
  {
    const Vec2 place = seen_from(piece, site);
    if (!slope)
      return piece.dislocation.uplift(place);
    // Tanioka and Satake, Geophys. Res. Lett. 23, 861 (1996): u_z + u_x dH/dx + u_y dH/dy, with the depth H.
    const Vec3 u = piece.dislocation.displacement(place);
    return u.z + dot(Vec2{u.x, u.y}, piece.frame.components(site.slope));
  }

  void FaultUplift::lift_by_each(const Place &place, double *uplifts) const
  {
    const Site site = site_of(place);
    for (const Piece &piece : pieces)
      *uplifts++ = lift(piece, site);
  }

  State FaultUplift::value(const Place &place, const double time) const
  {
    State state;
    if (!is_steady())
    {
      History(*this, {place}).evaluate(time, 0, 1, &state);
      return state;
    }
    const Site site = site_of(place);
    for (const Piece &piece : pieces)
      state.elevation += lift(piece, site);
    return state;
  }

  std::unique_ptr<Sampler<State>> FaultUplift::sampler(const std::vector<Place> &places) const
  {
    return is_steady() ? Uplift::sampler(places) : std::make_unique<History>(*this, places);
  }
}
