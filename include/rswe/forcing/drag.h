#pragma once

#include <rswe/forcing/interface.h>
#include <rswe/forcing/roughness_map.h>

namespace rswe::forcing
{
  /// Bottom friction, whose coefficient is a formula, a raster, or a raster with a formula for its gaps.
  class Drag : public Interface
  {
  public:
    static void declare_parameters(Section &section);
    void parse_parameters(const Section &section) override;

    Parts parts() const override { return {false, false, true}; }
    Damping damping(const Place &place) const override { return dampings({{place}}).front(); }

    /// The mean damping over each cell, which gives a uniform flow the same friction as the raster would.
    std::vector<Damping> dampings(const std::vector<RoughnessMap::Cell> &cells) const;

    bool has_map() const { return map.has_value(); }
    bool is_linear() const { return damping_of(1).linear > 0; }

  protected:
    virtual Damping damping_of(double coefficient) const = 0;

  private:
    double by_formula(const Place &place) const;

    Expression formula;
    Origin origin;
    std::optional<RoughnessMap> map;
  };
}
