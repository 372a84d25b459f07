#pragma once

#include <rswe/base/node_view.h>

namespace rswe::kernel
{
  /// What a stage does with the register `increment` once it has used it.
  enum class Keeps
  {
    its_change,
    the_sum,
    nothing
  };

  /**
   * The numbers that make a sweep one stage of a time method. With the tendency f at the `time`, it takes
   *
   *   change = a increment + dt f          state += b change
   *
   * The defaults leave the state alone, and write its tendency into the increment.
   */
  struct Coefficients
  {
    double time = 0;
    double a = 0;
    double b = 0;
    double dt = 1;
    Keeps keeps = Keeps::its_change;
    /// Drag is held to the rate that a step of this length resolves. Zero stands for no limit.
    double drag_time = 0;

    /// The first stage of a step takes the state into the peaks before it changes it.
    bool starts_step = false;
    /// The last stage surveys the new state, while it has that in registers.
    bool ends_step = false;
  };

  /**
   * The lines through which a patch and its neighbours see each other, one along each side. At an interface a
   * line holds the trace. At a side with a halo along q it holds the columns that fill the halo, with unknown
   * c of column k as component n k + c, if there are n unknowns.
   *
   * A patch has two lines of its own for a side, so that it can write one while a neighbour
   * still reads the other.
   */
  template <typename Number>
  struct SideLines
  {
    /// Ours, of the state before this stage.
    NodeView<const Number> shown[4];
    /// Ours, which this stage fills with the new state.
    NodeView<Number> renewed[4];
    /// The neighbour's, of the state before this stage and in the order of our nodes.
    NodeView<const Number> beyond[4];
  };

  /// The arrays of a patch that a sweep changes.
  template <typename Number>
  struct Arrays
  {
    NodeView<Number> state;
    NodeView<Number> increment;
    /// Null unless the run keeps peaks.
    NodeView<Real> peaks;

    /// For each side without a halo, what its penalty adds to the equations::Tendency. The caller fills those
    /// of boundaries, and the sweep those of interfaces.
    NodeView<Number> penalties[4];
  };

  /// Bytes of memory.
  struct Span
  {
    const void *first = nullptr;
    std::ptrdiff_t size = 0;
  };

  /// One sweep over one patch.
  template <typename Number>
  struct Task : Coefficients, Arrays<Number>
  {
    const SideLines<Number> *lines = nullptr;
    /// What the next sweep of this thread will read first. The list ends with an empty span, and may be null.
    const Span *upcoming = nullptr;

    /// Unless this is null, the sweep calls it before it updates each row j. The rows before j are then new,
    /// and the others are old. So another pass can follow the sweep, and finds its rows in the cache.
    void (*before_row)(const void *follower, int j) = nullptr;
    const void *follower = nullptr;
  };

  /// What the last stage of a step finds out about the new state.
  struct Survey
  {
    /// The largest of the equations::wave_rates(), which sets the next step.
    double wave_rate = 0;
    double largest_elevation = 0;
    /// False if a value is not finite or if a depth or the root of a buoyancy is not positive.
    bool is_sound = true;
    /// Whether |u| > c anywhere in the nonlinear model.
    bool is_supercritical = false;
  };

  /// The rates at which the terms inside a patch and on its interfaces change the totals.
  struct Result
  {
    double volume_forcing = 0;
    double energy_forcing = 0;
    double energy_dissipation = 0;
    Survey survey;
    double buoyancy_forcing = 0;
  };
}
