#pragma once

namespace rswe::scheme
{
  /// The terms of the volume and energy budgets, each positive when it adds: as rates, or summed over time.
  struct Budget
  {
    double volume_inflow = 0;
    double volume_forcing = 0;
    double energy_boundary = 0;
    double energy_dissipation = 0;
    double energy_forcing = 0;

    void add(const double factor, const Budget &other)
    {
      volume_inflow += factor * other.volume_inflow;
      volume_forcing += factor * other.volume_forcing;
      energy_boundary += factor * other.energy_boundary;
      energy_dissipation += factor * other.energy_dissipation;
      energy_forcing += factor * other.energy_forcing;
    }
  };
}
