#pragma once

#include <rswe/flow/earthquake/fault_uplift.h>

namespace rswe::inversion
{
  /// The sources of an inversion: the faults of a file, or the pieces of a plane, each with a metre of slip.
  class Subfaults
  {
  public:
    static void declare_parameters(Section &section);

    /// The context must outlive this object.
    Subfaults(const Section &section, const Context &context);

    std::size_t size() const { return model.faults.size(); }

    /// That of a unit source, or else such as `subfault_1`.
    std::string name(std::size_t n) const;

    /// Whether two faults differ at most in their rake and slip. A table that was saved with fewer digits
    /// still names the same planes.
    bool is_same_plane(const formats::Fault &a, const formats::Fault &b) const;
    static bool is_same_angle(double a, double b);

    /// The sum of area times slip, in m^3. The @p slips of subfaults with the same plane add up as vectors.
    double potency(const std::vector<double> &slips) const;

    /// The coordinates above the point of a @p fault that lies @p along its strike from its middle, and
    /// @p to_the_right of its position, both in metres.
    Vec2 place_on(const formats::Fault &fault, double along, double to_the_right) const;

    /// How far the middle of a fault's share @p down its dip lies to the right of its position.
    static double offset_of(const formats::Fault &fault, double down);

    formats::FaultModel model;
    /// That on which the positions lie.
    Surface surface;
    std::optional<flow::FaultUplift> uplift;
    /// The numbers that decide how a slip lifts the water: the Poisson ratio, whether the horizontal motion
    /// counts, and the `Slope distance` or zero.
    std::vector<double> ground;
    Origin origin;

  private:
    void cut_plane(const Section &section);
  };
}
