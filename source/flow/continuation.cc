#include <rswe/flow/continuation.h>

#include <set>

namespace rswe::flow
{
  namespace
  {
    /// A field as it is at one time.
    class Frozen : public Field<double>
    {
    public:
      Frozen(const Field<double> &field, const double moment) : field(field), moment(moment) {}

      double value(const Place &place, double /*time*/) const override { return field.value(place, moment); }
      bool is_steady() const override { return true; }

    private:
      const Field<double> &field;
      double moment;
    };
  }

  class Continuation::Sum : public Sampler<State>
  {
  public:
    Sum(const Continuation &whole, const std::vector<Place> &places) : of_fixed(places.size())
    {
      std::vector<State> values(places.size());
      for (const auto &[flow, time] : whole.fixed)
      {
        flow->sampler(places)->evaluate(time, 0, values.size(), values.data());
        for (std::size_t p = 0; p < values.size(); ++p)
          of_fixed[p] = {of_fixed[p].elevation + values[p].elevation,
                         of_fixed[p].velocity + values[p].velocity};
      }
      for (const auto &[flow, lag] : whole.moving)
      {
        Motion &motion =
          motions.emplace_back(Motion{flow->sampler(places), lag, std::vector<State>(places.size())});
        if (!whole.is_whole_uplift)
          motion.sampler->evaluate(whole.context().start_time - lag, 0, places.size(),
                                   motion.left_out.data());
      }
    }

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  State *values) const override
    {
      std::copy_n(of_fixed.data() + first, count, values);
      std::vector<State> lifted(count);
      for (const Motion &motion : motions)
      {
        motion.sampler->evaluate(time - motion.lag, first, count, lifted.data());
        for (std::size_t p = 0; p < count; ++p)
          values[p].elevation += lifted[p].elevation - motion.left_out[first + p].elevation;
      }
    }

  private:
    struct Motion
    {
      std::unique_ptr<Sampler<State>> sampler;
      double lag;
      std::vector<State> left_out;
    };

    std::vector<State> of_fixed;
    std::vector<Motion> motions;
  };

  void Continuation::declare_parameters(Section &section)
  {
    section.declare("File", "", "The `checkpoint.h5` of a run on the same mesh.");
    section.subsection("Added");
  }

  void Continuation::parse_parameters(const Section &section)
  {
    if (section.origin("").entry != "Initial state/")
      section.refuse("Type", "a checkpoint can only be the initial state",
                     "For data from another run, record its `Nest region` and use `Type = nest`.");
    section.file("File");
    if (const Section own = section.subsection("Added"); own.is_present())
    {
      added = Registry<Interface>::create(own, context(), "function");
      if (added->buoyancy() != nullptr)
        throw InputError(own.origin(), "only an elevation and a velocity can be added to a checkpoint",
                         "Leave `Buoyancy` out. The water keeps the one that is stored.");
      added->require_times(context().start_time, context().start_time);
    }
  }

  void Continuation::begin_with(const std::shared_ptr<const Interface> &flow, const double time)
  {
    fixed.emplace_back(flow, time);
    if (flow->buoyancy() != nullptr)
      first_buoyancy = std::make_unique<Frozen>(*flow->buoyancy(), time);
  }

  State Continuation::value(const Place &place, const double time) const
  {
    State state;
    sampler({place})->evaluate(time, 0, 1, &state);
    return state;
  }

  std::unique_ptr<Sampler<State>> Continuation::sampler(const std::vector<Place> &places) const
  {
    return std::make_unique<Sum>(*this, places);
  }

  std::vector<double> Continuation::times_of_motion() const
  {
    std::set<double> times;
    for (const auto &[flow, lag] : moving)
      for (const double time : flow->times_of_motion())
        times.insert(time + lag);
    return {times.begin(), times.end()};
  }

  double start_of_ramp(const Section &section, const Context &context)
  {
    const auto *const continuation =
      context.initial_state ? dynamic_cast<const Continuation *>(&context.initial_state()) : nullptr;
    return continuation != nullptr ? continuation->start_of_ramp(section) : context.start_time;
  }

  RSWE_REGISTER(
    Continuation, "checkpoint",
    "A hot start from the state that another run has stored. Its `subsection Added` is a flow, such "
    "as an earthquake, that is added to it. It serves only as the initial state.");
}
