#include <rswe/flow/interface.h>

namespace rswe::flow
{
  namespace
  {
    /// A function of x, y and t with its first derivatives.
    struct Jet
    {
      double value;
      Vec2 gradient;
      double rate;
    };

    /// The solution at one place, as far as it does not depend on time.
    struct Shape
    {
      Jet cosines;
      Jet sines;
      double depth;
      Vec2 depth_gradient;
      double coriolis;
    };

    /// The solution at one time.
    class Moment
    {
    public:
      Moment(const Context &context, const double time)
        : is_linear(context.model == Model::linear),
          gravity(context.gravity),
          background(context.background_velocity),
          cosine(std::cos(pi * time)),
          sine(std::sin(pi * time))
      {
      }

      State state(const Shape &at) const
      {
        return {height(at).value - (is_linear ? 0 : at.depth), {u(at).value, v(at).value}};
      }

      Source residual(const Shape &at) const
      {
        const Jet h = height(at), u = this->u(at), v = this->v(at);
        const Vec2 velocity = {u.value, v.value};
        const double divergence = u.gradient.x + v.gradient.y;
        const Vec2 carrier = is_linear ? background : velocity;
        const Vec2 slope = is_linear ? h.gradient : h.gradient - at.depth_gradient;
        const double spreading =
          is_linear ? at.depth * divergence + dot(velocity, at.depth_gradient) : h.value * divergence;
        return {h.rate + dot(carrier, h.gradient) + spreading,
                {u.rate + dot(carrier, u.gradient) - at.coriolis * v.value + gravity * slope.x,
                 v.rate + dot(carrier, v.gradient) + at.coriolis * u.value + gravity * slope.y}};
      }

    private:
      static Jet scaled(const Jet &shape, const double factor, const double rate)
      {
        return {factor * shape.value, factor * shape.gradient, rate * shape.value};
      }

      Jet height(const Shape &at) const
      {
        Jet h = scaled(at.cosines, 0.2 * cosine, -0.2 * pi * sine);
        h.value += 1;
        return h;
      }
      Jet u(const Shape &at) const { return scaled(at.sines, cosine, -pi * sine); }
      Jet v(const Shape &at) const { return scaled(at.cosines, sine, pi * cosine); }

      bool is_linear;
      double gravity;
      Vec2 background;
      double cosine;
      double sine;
    };
  }

  /// The manufactured solution of Duru and Xu, arXiv:2601.02513.
  class Manufactured : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Wavelength", "40", "2 pi / k, in metres.");
    }

    void parse_parameters(const Section &section) override
    {
      if (context().surface.is_sphere())
        section.refuse("Type", "this solution is for the plane",
                       "On a sphere, give an exact solution as a `function`.");
      wavenumber = 2 * pi / section.positive("Wavelength");
    }

    State value(const Place &place, const double time) const override
    {
      return Moment(context(), time).state(waves(place));
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      return make_sampler<State>(
        places, [this](const Place &place) { return waves(place); },
        [this](const double time)
        { return [now = Moment(context(), time)](const Shape &at) { return now.state(at); }; });
    }

    const Field<Source> *source() const override { return &residual; }

  private:
    class Residual : public Field<Source>
    {
    public:
      explicit Residual(const Manufactured &flow) : flow(flow) {}

      Source value(const Place &place, const double time) const override
      {
        return Moment(flow.context(), time).residual(flow.shape(place));
      }

      std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
      {
        return make_sampler<Source>(
          places, [this](const Place &place) { return flow.shape(place); },
          [this](const double time)
          { return [now = Moment(flow.context(), time)](const Shape &at) { return now.residual(at); }; });
      }

    private:
      const Manufactured &flow;
    };

    /// The part of the shape that the state needs.
    Shape waves(const Place &place) const
    {
      const Vec2 phase = wavenumber * place.coordinates;
      const double cx = std::cos(phase.x), sx = std::sin(phase.x), cy = std::cos(phase.y),
                   sy = std::sin(phase.y);
      return {{cx * cy, wavenumber * Vec2{-sx * cy, -cx * sy}, 0},
              {sx * sy, wavenumber * Vec2{cx * sy, sx * cy}, 0},
              place.depth,
              {},
              0};
    }

    Shape shape(const Place &place) const
    {
      // Depths have no derivative of their own. This step leaves about ten digits.
      const double step = 1e-5 / wavenumber;
      const auto slope = [&](const Vec2 &offset)
      {
        return (context().depth(place.coordinates + offset) - context().depth(place.coordinates - offset)) /
               (2 * step);
      };

      Shape at = waves(place);
      at.depth_gradient = {slope({step, 0}), slope({0, step})};
      at.coriolis = context().coriolis(place.coordinates);
      return at;
    }

    double wavenumber = 0;
    Residual residual{*this};
  };

  RSWE_REGISTER(Manufactured, "manufactured",
                "h = 1 + 0.2 cos(pi t) cos(kx) cos(ky), u = cos(pi t) sin(kx) sin(ky), v = sin(pi t) cos(kx) "
                "cos(ky), with the "
                "source terms that make it exact. h is the total depth in the nonlinear model and the "
                "elevation in the linear one.");
}
