#pragma once

#include <rswe/flow/interface.h>

namespace rswe::flow
{
  /**
   * The initial state `checkpoint`, which asks for a *hot start*. The stored state is no function of place,
   * so the simulation reads it. As a flow this is the state from which the first run began, since the
   * dissipation and the ramp of a mean level go on from that. Earthquakes that have yet to end add their
   * motion to it.
   */
  class Continuation : public Interface
  {
  public:
    static void declare_parameters(Section &section);
    void parse_parameters(const Section &section) override;

    State value(const Place &place, double time) const override;
    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override;
    bool is_steady() const override { return moving.empty(); }
    bool moves_bed() const override { return is_whole_uplift; }
    std::vector<double> times_of_motion() const override;
    const Field<double> *buoyancy() const override { return first_buoyancy.get(); }

    /// The flow that is added to the stored state, or null.
    std::shared_ptr<const Interface> added;

    /// @name The simulation sets these from the checkpoint
    /// @{
    using Term = std::pair<std::shared_ptr<const Interface>, double>;
    /// Flows with the time at which each is taken.
    std::vector<Term> fixed;
    /// Earthquakes that have yet to end, with the time by which the clock of each is behind.
    std::vector<Term> moving;
    /// Whether the sum is all the uplift of the bed. If not, only the motion after the start time counts.
    bool is_whole_uplift = false;
    std::function<double(const Section &)> start_of_ramp;
    /// @}

    /// Takes the @p flow at the @p time as the state from which the first run began.
    void begin_with(const std::shared_ptr<const Interface> &flow, double time);

  private:
    class Sum;

    std::unique_ptr<Field<double>> first_buoyancy;
  };

  /// When the `Ramp` of a plugin's @p section begins: at the start, unless it began before a hot start.
  double start_of_ramp(const Section &section, const Context &context);
}
