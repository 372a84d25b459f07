#pragma once

/// @file
/// Declares functions of place and time, and the values that they take.

#include <rswe/base/vector.h>

#include <memory>
#include <utility>
#include <vector>

namespace rswe
{
  /// Describes a place as the physics sees it.
  struct Place
  {
    /// Holds x and y in metres, or longitude and latitude in degrees.
    Vec2 coordinates;
    /// Gives the depth at rest, H, in metres. With flooding it is negative on ground above the sea.
    double depth = 0;
  };

  /// Describes the water at a place.
  struct State
  {
    /// Gives the height of the surface above the level at rest, in metres.
    double elevation = 0;
    /// Gives the depth-averaged velocity in m/s, along x and y or to the east and north.
    Vec2 velocity;
  };

  /// Describes what drives the water at a place, whatever its state. Vectors have the components of
  /// State::velocity.
  struct Source
  {
    /// Is added to the rate of change of the elevation, in m/s.
    double mass = 0;
    /// Is added to the rate of change of the velocity, in m/s^2.
    Vec2 acceleration = {};
    /// Is a surface stress over the water's density, in m^2/s^2. It is divided by the depth, and then added
    /// like the acceleration.
    Vec2 stress = {};
    /// Is added to the Bernoulli potential, in m^2/s^2. Air pressure over the water's density is an example.
    double potential = 0;
  };

  /// Binds a Field to a list of places, so that what does not depend on time is worked out once.
  template <typename Value>
  class Sampler
  {
  public:
    /// Lets an object be destroyed through a pointer to this base.
    virtual ~Sampler() = default;

    /// Writes the values at @p count places of the list, from number @p first on, to the start of @p values.
    /// The @p time is in seconds. Threads call it at once.
    virtual void evaluate(double time, std::size_t first, std::size_t count, Value *values) const = 0;
  };

  /// Represents a function of place and time. Threads call it at once, and each rank asks for its own places,
  /// so its members must not communicate.
  template <typename Value>
  class Field
  {
  public:
    /// Lets an object be destroyed through a pointer to this base.
    virtual ~Field() = default;

    /// Returns the value at @p place and at the model @p time in seconds. Times may come in any order.
    virtual Value value(const Place &place, double time) const = 0;

    /// Returns whether the field never changes. It is then evaluated once instead of at every stage.
    virtual bool is_steady() const { return false; }

    /// Returns a sampler for @p places, which by default calls value(). Override this where there is work to
    /// save; see make_sampler(). The field outlives its samplers, but the list does not.
    virtual std::unique_ptr<Sampler<Value>> sampler(const std::vector<Place> &places) const;
  };

  /**
   * Returns a sampler that keeps `prepare(place)` for each place. `at_time(time)` returns the function that
   * turns what was kept into a value.
   */
  template <typename Value, typename Prepare, typename AtTime>
  std::unique_ptr<Sampler<Value>> make_sampler(const std::vector<Place> &places, const Prepare &prepare,
                                               const AtTime &at_time)
  {
    using Kept = std::decay_t<decltype(prepare(places.front()))>;

    class Prepared : public Sampler<Value>
    {
    public:
      Prepared(std::vector<Kept> kept, const AtTime &at_time) : kept(std::move(kept)), at_time(at_time) {}

      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    Value *values) const override
      {
        const auto finish = at_time(time);
        for (std::size_t i = 0; i < count; ++i)
          values[i] = finish(kept[first + i]);
      }

    private:
      std::vector<Kept> kept;
      AtTime at_time;
    };

    std::vector<Kept> kept;
    kept.reserve(places.size());
    for (const Place &place : places)
      kept.push_back(prepare(place));
    return std::make_unique<Prepared>(std::move(kept), at_time);
  }

  template <typename Value>
  std::unique_ptr<Sampler<Value>> Field<Value>::sampler(const std::vector<Place> &places) const
  {
    return make_sampler<Value>(
      places, [](const Place &place) { return place; },
      [this](const double time) { return [this, time](const Place &place) { return value(place, time); }; });
  }
}
