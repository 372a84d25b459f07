#pragma once

#include <rswe/stepping/backup.h>
#include <rswe/stepping/failure.h>
#include <rswe/stepping/operator.h>
#include <rswe/stepping/time_method.h>

namespace rswe::stepping
{
  class Fronts;
  class MovingGround;
  class StillWater;
  class Tracers;

  /// One grid with its state, on its way through time. All members that are not `const` are collective.
  class Level
  {
  public:
    /// Refuses a problem that would not fit into memory. The problem must outlive the level.
    explicit Level(const Problem &problem) : Level(problem, state::variables_of(problem)) {}
    Level(const Problem &problem, std::vector<state::Variable> variables);
    ~Level();

    /// It may change the unknowns of wet nodes at the end of a step, and returns whether it has.
    using Adjustment = std::function<bool(state::GridState &)>;

    /// Takes one of the equal steps that lead to @p target. Throws a RunError if the state fails.
    void step_towards(double target, const Adjustment &adjust = {});

    /// Lets the time pass. The water stays as it is, unless the ground moves it.
    void skip_to(double time);

    /// How far an earthquake that has yet to end lifts or lowers any node, in metres.
    double motion_of_ground() const;

    /// Keeps a copy of the present state, so that the next step can be taken again. The peaks are not kept,
    /// and nor is ground that moves.
    void remember();
    void go_back();

    /// Lets @p change write a state from outside, such as a checkpoint's, and carries on from that.
    void change_state(const std::function<void(state::GridState &)> &change);

    /// The same for a state that is to count as the initial one, so that the peaks start from it.
    void start_from(const std::function<void(state::GridState &)> &change);

    const state::GridState &state() const { return present; }
    double time() const { return present.progress.time; }
    const Trouble &trouble() const { return known_trouble; }
    const PatchForcing &forcing(const std::size_t patch) const { return terms[patch]->forcing; }

    /// It is null without flooding.
    Fronts *fronts() const { return own_fronts.get(); }
    /// It is null unless still water is skipped.
    const StillWater *still_water() const { return still.get(); }
    /// Of all ranks. With flooding it changes from step to step.
    double n_wet() const { return wet_nodes; }

    /// @name The time step
    /// @{
    /// The longest step that the rule allows now: CFL / max(|u^a| + sqrt(g h g^aa)), which is the paper's
    /// equation 6.1 with local speeds. It is at most the inverse of |f| and of a sponge's rate, and
    /// what the tracers allow.
    double longest_step() const;

    /// The step that the CFL number 1 would give now.
    double unit_step() const;
    double cfl() const { return problem.settings.cfl.value_or(safe_cfl()); }

    /// The default CFL number: that of the method and the order, less what stiff penalties
    /// take in the present flow.
    double safe_cfl() const;
    /// @}

    /// For the study of single tendencies: the level's own operator, and one on other @p unknowns.
    Operator<Real> &equations() { return sweeps; }
    template <typename Number>
    std::unique_ptr<Operator<Number>> operator_on(const std::vector<NodeView<Number>> &unknowns)
    {
      return std::make_unique<Operator<Number>>(present, terms, unknowns);
    }

    const Problem &problem;
    const TimeMethod &method;
    grid::Grid grid;

  private:
    struct Step
    {
      double dt;
      double end;
    };

    /// The first of the equal steps to @p target that are no longer than @p longest.
    Step plan_step(double target, double longest) const;

    void step_on_still_ground(double target, const Adjustment &adjust);
    void step_on_moving_ground(double target, const Adjustment &adjust);
    /// Carries on from the water and the bed as the ground has left them.
    void follow_ground();
    void step_with_fronts(double target, const Adjustment &adjust);

    /// Returns the last stage's result, with the step's change of the budget in place of its rates.
    Operator<Real>::Result take_stages(double dt);

    /// Throws on all ranks if the step that has led to @p time failed on any. Otherwise takes
    /// note of what it found.
    void accept(const Operator<Real>::Result &step, double time);

    /// Notes what is amiss with a step of the length @p dt from the present state.
    void note_step(double dt);
    void note_flow(bool is_supercritical);

    /// Makes known that the unknowns were changed from outside.
    void publish();

    /// Finds what a step would have found out about the present state.
    void survey_given_state();

    /// Collective. That of the penalties in the present state, and at the start also
    /// against the boundaries' data.
    void find_stiffness();

    /// See GridState::outflows.
    std::vector<double> outflows(const std::vector<grid::Face> &faces);

    state::GridState present;
    std::vector<std::optional<PatchTerms>> terms;
    Operator<Real> sweeps;
    std::unique_ptr<Fronts> own_fronts;
    /// It is null without tracers.
    std::unique_ptr<Tracers> tracers;
    /// It is null unless an earthquake has yet to end.
    std::unique_ptr<MovingGround> ground;
    std::unique_ptr<StillWater> still;
    double wet_nodes;

    double stiffness = 1;
    Trouble known_trouble;
    /// The largest |f| or rate of a sponge, whose inverse no step may exceed.
    double fastest_local_rate = 0;
    /// Beyond these the solution has blown up.
    double wave_rate_limit = 0;
    double elevation_limit = 0;

    /// What remember() has kept, and the state from which a step with fronts may have to be taken again.
    Backup remembered;
    Backup start_of_step;
  };
}
