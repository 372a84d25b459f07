#pragma once

#include <array>
#include <vector>

namespace rswe::state
{
  /// The terms of the budgets, each positive when it adds: as rates, or summed over time.
  struct Budget
  {
    double volume_inflow = 0;
    double volume_forcing = 0;
    double energy_boundary = 0;
    double energy_dissipation = 0;
    double energy_forcing = 0;
    /// Only flooding has this.
    double energy_fronts = 0;
    /// What the feedback of finer grids adds.
    double volume_feedback = 0;
    double energy_feedback = 0;
    /// What is added to the integral of h b. Only the thermal model has these.
    double buoyancy_inflow = 0;
    double buoyancy_forcing = 0;

    /// The terms with their names, in the order in which files hold them.
    static constexpr std::array<std::pair<const char *, double Budget::*>, 10> terms()
    {
      return {{{"volume_inflow", &Budget::volume_inflow},
               {"volume_forcing", &Budget::volume_forcing},
               {"energy_boundary", &Budget::energy_boundary},
               {"energy_dissipation", &Budget::energy_dissipation},
               {"energy_forcing", &Budget::energy_forcing},
               {"energy_fronts", &Budget::energy_fronts},
               {"volume_feedback", &Budget::volume_feedback},
               {"energy_feedback", &Budget::energy_feedback},
               {"buoyancy_inflow", &Budget::buoyancy_inflow},
               {"buoyancy_forcing", &Budget::buoyancy_forcing}}};
    }

    std::vector<double> values() const
    {
      std::vector<double> all;
      for (const auto &[name, term] : terms())
        all.push_back(this->*term);
      return all;
    }

    /// Terms that @p values lacks at its end are zero.
    static Budget from_values(const std::vector<double> &values)
    {
      Budget budget;
      for (std::size_t n = 0; n < values.size() && n < terms().size(); ++n)
        budget.*terms()[n].second = values[n];
      return budget;
    }

    void add(const double factor, const Budget &other)
    {
      for (const auto &[name, term] : terms())
        this->*term += factor * other.*term;
    }
  };
}
