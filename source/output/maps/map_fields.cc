#include <rswe/formats/netcdf/cf_writer.h>
#include <rswe/output/fields/node_peaks.h>
#include <rswe/output/fields/snapshot_writer.h>
#include <rswe/output/maps/map_fields.h>
#include <rswe/state/flooded.h>

namespace rswe::output
{
  formats::FieldLabel label_of(const std::string &name, const Surface &surface)
  {
    const bool is_sphere = surface.is_sphere();
    const std::vector<formats::FieldLabel> known = {
      {"elevation", "elevation of the water", "m", "sea_surface_height_above_mean_sea_level"},
      {"depth", "depth of the water", "m", "sea_floor_depth_below_sea_surface"},
      {"bed", "height of the ground", "m", "height_above_mean_sea_level", true},
      {"u", is_sphere ? "eastward velocity" : "velocity along x", "m s-1",
       formats::CfWriter::velocity_name(surface, 0)},
      {"v", is_sphere ? "northward velocity" : "velocity along y", "m s-1",
       formats::CfWriter::velocity_name(surface, 1)},
      {"vorticity", "relative vorticity", "s-1", "ocean_relative_vorticity"},
      {"potential_vorticity", "potential vorticity", "m-1 s-1"},
      {"froude", "Froude number", "1"},
      {"buoyancy", "buoyancy of the water", "m s-2"},
      {"wet", "whether the water is deeper than the flood depth", "1", "", false, true},
      {"max_elevation", "highest elevation of the water", "m", "sea_surface_height_above_mean_sea_level",
       true},
      {"max_speed", "highest speed", "m s-1", "sea_water_speed", true},
      {"arrival_time", "model time at which the first wave arrived", "s", "", true},
      {"max_depth", "greatest depth of the water", "m", "sea_floor_depth_below_sea_surface", true},
      {"max_momentum_flux", "greatest momentum flux", "m3 s-2", "", true},
      {"flooded_depth", "greatest depth on ground that was dry at the start", "m", "flood_water_thickness",
       true}};
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](const formats::FieldLabel &label) { return label.name == name; });
    return found != known.end() ? *found : formats::FieldLabel{name, name};
  }

  MapFields snapshot_fields(const state::GridState &grid, const Selection &selection)
  {
    const auto snapshot =
      std::make_shared<const SnapshotWriter>(state::Grids{&grid}, std::nullopt, true, selection);
    MapFields fields;
    std::vector<bool> needs_water;
    for (const formats::PointField &field : snapshot->fields())
      for (const std::string &name :
           field.name == "velocity" ? std::vector<std::string>{"u", "v"} : std::vector{field.name})
      {
        fields.labels.push_back(label_of(name, grid.grid.problem.domain.surface));
        needs_water.push_back(name != "bed" && name != "wet");
      }

    // An earthquake that lasts moves the bed.
    const Problem &problem = grid.grid.problem;
    if (problem.has_flooding() && !problem.initial_state->times_of_motion().empty())
      for (formats::FieldLabel &label : fields.labels)
        label.is_constant = false;

    fields.evaluate = [&grid, snapshot, needs_water](const state::PatchState &water)
    {
      std::vector<float> values = snapshot->values_on(grid, water);
      if (water.patch.problem.has_flooding())
        water.patch.for_each_active(
          [&](const int i, const int j)
          {
            if (water.is_wet(i, j) && water.flow_depth(i, j) > grid.grid.flood_depth)
              return;
            for (std::size_t f = 0; f < needs_water.size(); ++f)
              if (needs_water[f])
                values[needs_water.size() * water.patch.inner.index(i, j) + f] = NAN;
          });
      return values;
    };
    return fields;
  }

  MapFields peak_fields(const state::GridState &grid, const std::optional<double> &time)
  {
    const bool floods = grid.grid.problem.has_flooding();
    std::vector<std::string> names = {"bed", "max_elevation", "max_speed", "arrival_time"};
    if (floods)
      names.insert(names.end(), {"max_depth", "max_momentum_flux", "flooded_depth"});

    MapFields fields;
    for (const std::string &name : names)
      fields.labels.push_back(label_of(name, grid.grid.problem.domain.surface));
    fields.evaluate = [&grid, time, floods, n_fields = names.size()](const state::PatchState &water)
    {
      std::vector<float> values(n_fields * water.patch.inner.n_nodes(), NAN);
      water.patch.for_each_active(
        [&](const int i, const int j)
        {
          const NodePeaks peaks(grid, water, i, j, time);
          const bool is_flooded = floods && has_flooded(water, i, j, grid.grid.flood_depth);
          const std::array all = {peaks.bed,
                                  peaks.elevation,
                                  peaks.speed,
                                  peaks.arrival,
                                  peaks.depth,
                                  peaks.momentum_flux,
                                  is_flooded ? peaks.depth : NAN};
          // Ground that has stayed dry has only its bed.
          std::copy_n(all.begin(), floods && !peaks.was_wet ? 1 : n_fields,
                      &values[n_fields * water.patch.inner.index(i, j)]);
        });
      return values;
    };
    return fields;
  }

  MapFields flooded_ground(const state::GridState &grid)
  {
    return {{{"flooded"}},
            [&grid](const state::PatchState &water)
            {
              std::vector<float> values(water.patch.inner.n_nodes(), NAN);
              water.patch.for_each_active(
                [&](const int i, const int j)
                {
                  if (has_flooded(water, i, j, grid.grid.flood_depth) && !water.is_hidden(i, j) &&
                      water.own_share(i, j) > 0)
                    values[water.patch.inner.index(i, j)] = 1;
                });
              return values;
            }};
  }
}
