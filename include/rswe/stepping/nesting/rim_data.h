#pragma once

#include <rswe/problem/problem.h>

#include <deque>

namespace rswe::stepping
{
  /**
   * The data of a nested grid's rim: an ordinary flow over the last few samples of the parent at the rim's
   * nodes. It is cubic in time, so only the difference between the two solutions can reflect.
   */
  class RimData : public flow::Interface
  {
  public:
    /// The rim is made of the sides of @p domain that have the boundary @p id.
    RimData(const mesh::Domain &domain, unsigned int id, bool is_linear);

    const std::vector<Vec2> &places() const { return coordinates; }

    /// The parent's water at a place. It has no depth where the parent is dry or land.
    struct Water
    {
      State state;
      double depth = 0;
    };

    /// One of the parent's tracers at all places, and the range that it has there.
    struct Concentrations
    {
      std::vector<double> values;
      double lowest = 0;
      double highest = 0;
    };

    /// Adds the latest sample, and drops what is no longer needed.
    void add(double time, std::vector<Water> sample, std::vector<Concentrations> tracers = {});

    /// The parent's tracer with this @p number, for the water that comes in. It points into this object.
    Tracer::Values tracer(std::size_t number) const;

    /// Keeps only the latest sample, as if it had been taken at @p time.
    void restart_at(double time);

    /// By how many metres the latest sample differs from the first one of the run. A velocity counts as the
    /// wave that would have it.
    double change_since_start(double gravity) const;

    /// @name For checkpoints
    /// @{
    std::vector<double> stored() const;
    std::vector<double> stored_tracer(std::size_t number) const;
    /// All samples get the present values of the tracers, until restore_tracer() gives them their own.
    void restore(const std::vector<double> &stored);
    void restore_tracer(std::size_t number, const std::vector<double> &stored);
    /// @}

    State value(const Place &place, double time) const override;
    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override;
    bool includes_inverse_barometer() const override { return true; }

  private:
    class OfTracer;

    struct Sample
    {
      double time;
      std::vector<Water> waters;
      std::vector<Concentrations> tracers;
    };

    /// The weights of the samples, the latest first, in the polynomial through the last @p count.
    std::array<double, 4> weights(double time, std::size_t count) const;
    /// How many of the latest samples in a row have water at a place.
    std::size_t n_wet_samples(std::size_t place) const;
    Water interpolate(std::size_t place, const std::array<double, 4> &of_all,
                      const std::array<double, 4> &of_two) const;
    double interpolate_tracer(std::size_t number, std::size_t place, const std::array<double, 4> &of_all,
                              const std::array<double, 4> &of_two) const;
    State as_data(const Water &parent, double rest_depth) const;

    bool is_linear;
    std::vector<Vec2> coordinates;
    std::map<std::pair<double, double>, std::size_t> numbers;
    /// The latest first.
    std::deque<Sample> samples;
    std::vector<Water> at_start;
  };

  /// Where one grid has less than this share of the depth that the other would have, they do
  /// not share their water.
  constexpr double least_share_of_depth = 0.1;
}
