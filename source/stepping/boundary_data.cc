#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/forcing/equilibrium_level.h>
#include <rswe/stepping/boundary_data.h>

namespace rswe::stepping
{
  namespace
  {
    /**
     * The outward velocity of a wave of the @p height that comes in on still water of the @p depth. Its
     * outgoing Riemann invariant is that of the still water:
     *
     *   u_n = -2 (sqrt(g (depth + height)) - sqrt(g depth))
     */
    double velocity_of_incoming_wave(const double height, const double depth, const double g)
    {
      return -2 * g * height / (std::sqrt(g * (depth + height)) + std::sqrt(g * depth));
    }

    /// Takes away the water of data that lies below the bed, and gives an incoming wave its velocity.
    /// That is held to the still water's wave speed, so over ground that the still water leaves dry
    /// the data is a mere level.
    void allow_for_drying(boundary::Trace<double> &trace, const std::optional<double> &still_level_of_wave)
    {
      const double g = trace.gravity, bed = -trace.rest_depth;
      if (!(trace.elevation > bed))
        trace = {bed, 0, 0, trace.rest_depth, g};
      else if (still_level_of_wave && *still_level_of_wave > bed)
      {
        const double depth = *still_level_of_wave - bed, c = std::sqrt(g * depth);
        trace.u_n = std::clamp(
          velocity_of_incoming_wave(std::max(trace.elevation - *still_level_of_wave, -depth), depth, g), -c,
          c);
      }
    }
  }

  BoundaryData::BoundaryData(const Problem &problem, const grid::Edge &edge)
    : context(problem.context),
      precision(problem.precision()),
      boundary(*edge.boundary),
      nodes(edge.nodes),
      flow(nodes.size()),
      mean_level(nodes.size()),
      equilibrium_level(nodes.size()),
      buoyancy(nodes.size())
  {
    std::vector<Place> places;
    places.reserve(nodes.size());
    for (const grid::EdgeNode &node : nodes)
      places.push_back(node.place);

    if (!boundary.condition->is_closed() && !places.empty())
    {
      const flow::Interface &data = *boundary.data;
      flow.follow(data, places);
      is_steady = data.is_steady();
      if (problem.is_thermal() && data.buoyancy() != nullptr)
      {
        buoyancy.follow(*data.buoyancy(), places);
        is_steady = is_steady && data.buoyancy()->is_steady();
      }

      is_incoming_wave = boundary.takes_incoming_wave();
      if (is_incoming_wave && data.mean_level() != nullptr)
      {
        mean_level.follow(*data.mean_level(), places);
        is_steady = is_steady && data.mean_level()->is_steady();
      }
      if (const forcing::EquilibriumLevel level(context, data);
          boundary.adds_inverse_barometer && !level.is_zero())
      {
        equilibrium = std::make_unique<forcing::EquilibriumLevel>(level);
        equilibrium_level.follow(*equilibrium, places);
        is_steady = is_steady && level.is_steady();
      }
    }
    evaluate(problem.first_time);
    // A resumed run gives a rim other samples.
    time_of_traces = NAN;
  }

  const std::vector<boundary::Trace<double>> &BoundaryData::at(const double time) const
  {
    if (!is_steady && time != time_of_traces)
      evaluate(time);
    return traces;
  }

  void BoundaryData::set_step(const double length)
  {
    step = length;
    time_of_traces = NAN;
  }

  void BoundaryData::evaluate(const double time) const
  {
    const std::vector<State> &states = flow.at(time, step);
    const std::vector<double> &means = mean_level.at(time, step),
                              &equilibria = equilibrium_level.at(time, step),
                              &buoyancies = buoyancy.at(time, step);

    const Status status = time == context.start_time ? Status::bad_input : Status::run_failed;
    const bool is_linear = context.model == Model::linear;
    traces.resize(nodes.size());
    for (std::size_t n = 0; n < nodes.size(); ++n)
    {
      const double g = buoyancy ? buoyancies[n] : context.gravity;
      if (!(g > 0) || !std::isfinite(g))
        throw Error(status,
                    concat(boundary.origin.prefix(), "at t = ", time, " the boundary data has the buoyancy ",
                           g, " at ", context.surface.describe(nodes[n].place.coordinates),
                           ".\n  It takes the place of the gravity, in m/s^2, and must be positive."));
      // Lighter water gives way further to the same potential.
      const double raised = buoyancy ? equilibria[n] * (context.gravity / g) : equilibria[n];

      const auto &[elevation, velocity] = states[n];
      const double rest_depth = nodes[n].place.depth, still_level = means[n] + raised,
                   height = elevation - means[n];
      boundary::Trace<double> &trace = traces[n];
      // The sea outside is rounded as the state is, so that a level at rest is the same on both sides.
      trace = {rounded_to(precision, elevation + raised), dot(velocity, nodes[n].normal),
               cross(velocity, nodes[n].normal), rest_depth, g};
      if (boundary.is_rim && std::isnan(elevation))
        continue;
      if (context.has_flooding)
      {
        allow_for_drying(trace, is_incoming_wave ? std::optional(still_level) : std::nullopt);
        continue;
      }
      if (is_incoming_wave)
        trace.u_n = is_linear ? -height * std::sqrt(g / rest_depth)
                              : velocity_of_incoming_wave(height, rest_depth + still_level, g);

      if (const double lowest = std::min(trace.elevation, is_incoming_wave ? still_level : 0);
          !is_linear && rest_depth + lowest <= 0)
        throw Error(status,
                    concat(boundary.origin.prefix(), "at t = ", time, " the boundary data has the elevation ",
                           lowest, " at ", context.surface.describe(nodes[n].place.coordinates),
                           ", where the water is ", rest_depth,
                           " deep.\n  Nothing may dry: lower the data, raise Bathymetry/Minimum depth, or "
                           "set `Equations/Flooding = true`."));
    }
    time_of_traces = time;
  }
}
