#pragma once

/// @file
/// Declares the interface of boundary conditions.

#include <rswe/base/dual.h>
#include <rswe/base/plugin.h>
#include <rswe/boundary/trace.h>

/// Holds the boundary conditions; see @ref boundary_plugins.
namespace rswe::boundary
{
  /**
   * A boundary condition maps the inner state and the data to three penalties. A plugin derives from
   * Pointwise and gives the nonlinear penalty and its reflection coefficient, from which the linear penalty
   * follows.
   *
   * Threads call it at once, at every stage, for the boundary nodes of their own rank. It must not
   * communicate.
   */
  class Interface : public Plugin
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Declares the entry `Penalty`.
    static void declare_family_parameters(Section &section);

    /// Reads the entry `Penalty`, before the plugin reads its own.
    void parse_family_parameters(const Section &section) override;

    /// Writes the nonlinear @p penalties at @p count nodes, from the solution @p inner and the boundary's @p
    /// data there. Pointwise implements it.
    virtual void penalize(const Trace<double> *inner, const Trace<double> *data, Penalty<double> *penalties,
                          std::size_t count) const = 0;

    /// Does the same with derivatives, from which the linearisation is taken.
    virtual void penalize(const Trace<Dual> *inner, const Trace<double> *data, Penalty<Dual> *penalties,
                          std::size_t count) const = 0;

    /**
     * Returns gamma in the linearised condition w_2 - gamma w_1 = data, where w_1 = eta / H + u_n / c leaves
     * and w_2 = eta / H - u_n / c comes in. On water at rest it is 1 for a wall, and 0 if nothing is
     * reflected.
     */
    virtual double reflection(const WaveSpeeds &lambda) const = 0;

    /// Returns whether the boundary holds u_n at zero. It then takes no data.
    virtual bool is_closed() const { return false; }

    /// Returns whether the condition depends on the data's normal velocity, so that an incoming wave needs
    /// one.
    virtual bool admits_waves() const { return false; }

    /**
     * Returns whether it lets waves pass as if the data's water lay beyond it. With flooding, a front then
     * takes the flux between the two. For any other condition it seeks the water at which the penalty
     * vanishes.
     */
    virtual bool is_transparent() const { return false; }

    /// Returns the penalty of the linear model about a state with the speeds @p lambda (the paper, equation
    /// 5.21).
    template <typename Number>
    Penalty<Number> linear(const Trace<Number> &inner, const Trace<double> &data,
                           const WaveSpeeds &lambda) const
    {
      const Trace<double> target = is_closed() ? Trace<double>() : data;
      const double gamma = reflection(lambda);
      const Number height = (inner.elevation - target.elevation) / lambda.depth;
      const Number speed = (inner.u_n - target.u_n) / lambda.c;
      const Number weighted_residual = 0.5 * lambda.incoming * ((height - speed) - gamma * (height + speed));
      const Number tangential = inflow_part(lambda.u_n) * (inner.u_s - target.u_s);
      if (is_published())
        return {0.5 * (gamma + 1) * lambda.depth * weighted_residual,
                0.5 * (gamma - 1) * lambda.c * weighted_residual, 0.5 * tangential};
      return {lambda.depth * weighted_residual, -lambda.c * weighted_residual, tangential};
    }

    /// Returns whether the state is subcritical, and small waves on it cannot gain energy from the boundary.
    bool is_linearly_stable(const WaveSpeeds &lambda) const;

    /// Returns whether the user chose `Penalty = published`, the paper's stiffer form, in place of `upwind`.
    bool is_published() const { return published; }

  private:
    bool published = false;
  };

  /**
   * Turns a condition at one node into loops over an edge. `Derived` is the plugin itself, and has the public
   * member
   *
   * @code
   * template <typename Number>
   * Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> &data) const;
   * @endcode
   *
   * It is called with `double` to run the case, and with #Dual to differentiate it.
   */
  template <typename Derived>
  class Pointwise : public Interface
  {
  public:
    /// Calls `Derived::nonlinear` for each of the @p count nodes.
    void penalize(const Trace<double> *inner, const Trace<double> *data, Penalty<double> *penalties,
                  const std::size_t count) const final
    {
      loop(inner, data, penalties, count);
    }

    /// Calls `Derived::nonlinear` with derivatives.
    void penalize(const Trace<Dual> *inner, const Trace<double> *data, Penalty<Dual> *penalties,
                  const std::size_t count) const final
    {
      loop(inner, data, penalties, count);
    }

  private:
    template <typename Number>
    void loop(const Trace<Number> *inner, const Trace<double> *data, Penalty<Number> *penalties,
              const std::size_t count) const
    {
      for (std::size_t n = 0; n < count; ++n)
        penalties[n] = static_cast<const Derived &>(*this).nonlinear(inner[n], data[n]);
    }
  };
}
