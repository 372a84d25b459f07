#include <rswe/base/parallel.h>
#include <rswe/base/smooth_in_time.h>
#include <rswe/base/text.h>
#include <rswe/flow/buoyant.h>
#include <rswe/formats/fields/field_files.h>
#include <rswe/formats/fields/vector_turning.h>
#include <rswe/formats/netcdf/nest_record.h>
#include <rswe/formats/netcdf/netcdf_file.h>
#include <rswe/formats/rasters/raster_checks.h>
#include <rswe/formats/rasters/raster_history.h>

#include <algorithm>
#include <atomic>
#include <iostream>
#include <mutex>

namespace rswe::flow
{
  class Nest : public Buoyant, public SmoothInTime
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("File", "",
                      "A parent run's nest.nc, or another model's CF NetCDF, or histories of ROMS or CROCO, "
                      "as a list or a pattern.");
      section.declare("Variables", "",
                      "The elevation, the two velocities and optionally the depth at rest, if "
                      "they lack the usual or standard names.");
      formats::FieldFiles::declare_vector_axes(section);
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      origin = section.origin("File");
      log = &section.log();
      formats::FieldFiles files(section, context());
      read_marks_of_own_records(files.paths);

      std::vector<std::string> names = split(section.text("Variables"), ',');
      if (!names.empty() && names.size() != 3 && names.size() != 4)
        section.refuse("Variables", "three or four names are needed", "Write them like `zos, ubar, vbar`.");
      names.resize(4);
      using Kind = formats::FieldRequest::Kind;
      const auto request = [&](const Kind kind, const int component, const std::string &name) {
        return formats::FieldRequest{kind, component, name, section.origin("Variables"), !is_own_record};
      };

      fields[0] = files.require(request(Kind::elevation, 0, names[0]));
      auto [u, v] =
        files.require_vector({request(Kind::current, 0, names[1]), request(Kind::current, 1, names[2])});
      fields[1] = std::move(u);
      fields[2] = std::move(v);
      for (const formats::GriddedField &field : fields)
        checks.emplace_back(*field.raster, context(), origin, section.log()).check();

      const formats::FieldRequest depth = request(Kind::depth, 0, names[3]);
      if (std::optional<formats::GriddedField> found =
            names[3].empty() ? files.find(depth) : files.require(depth))
      {
        parent_depth = std::move(found->raster);
        formats::RasterChecks(*parent_depth, context(), origin, section.log()).check();
      }
    }

    State value(const Place &place, const double time) const override
    {
      State state;
      sampler({place})->evaluate(time, 0, 1, &state);
      return state;
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      return std::make_unique<Interpolation>(*this, places);
    }

    bool is_steady() const override
    {
      return std::all_of(fields.begin(), fields.end(),
                         [](const auto &field) { return field.raster->times.empty(); });
    }
    Smoothness smoothness(const double time) const override
    {
      Smoothness sum;
      for (const formats::GriddedField &field : fields)
        sum = sum + formats::RasterHistory::smoothness(*field.raster, width, time);
      return sum;
    }
    bool includes_inverse_barometer() const override { return knew_air_pressure; }
    bool includes_tide() const override { return true; }

    void require_times(const double start, const double end) const override
    {
      for (const formats::RasterChecks &field : checks)
        field.require_times(start, end);
    }

  private:
    class Interpolation : public Sampler<State>
    {
    public:
      Interpolation(const Nest &nest, const std::vector<Place> &places)
        : nest(nest), turning(nest.fields[1], nest.context(), places), transport_factors(places.size(), 1)
      {
        for (std::size_t p = 0; p < places.size() && nest.is_own_record && nest.context().has_flooding; ++p)
          beds.push_back(-places[p].depth);
        histories.reserve(nest.fields.size());
        for (const auto &field : nest.fields)
          histories.emplace_back(*field.raster, nest.context(), places,
                                 formats::RasterHistory::Widths{width, width}, nest.origin);
        nest.warn_of_short_columns(places);
        if (!nest.parent_depth)
          return;
        formats::RasterView depths(*nest.parent_depth, nest.context());
        for (std::size_t p = 0; p < places.size(); ++p)
          transport_factors[p] = nest.transport_factor(depths, places[p]);
      }

      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    State *values) const override
      {
        for (formats::RasterHistory &history : histories)
          history.move_to(time);
        for (std::size_t p = first; p < first + count; ++p)
        {
          // Water that lies far inside the parent's land is at rest.
          const auto component = [&](const int c)
          {
            const double value = histories[c](p);
            if (!std::isnan(value))
              return value;
            // Our own records have no value where the ground is dry.
            if (!beds.empty())
              return c == 0 ? beds[p] : 0.;
            nest.warn_of_hole(*nest.fields[c].raster, histories[c].where(p), time);
            return 0.;
          };
          values[p - first] = {component(0), transport_factors[p] * turning({component(1), component(2)}, p)};
        }
      }

    private:
      const Nest &nest;
      mutable std::vector<formats::RasterHistory> histories;
      formats::VectorTurning turning;
      std::vector<double> transport_factors;
      /// Empty unless a hole means dry ground.
      std::vector<double> beds;
    };

    void read_marks_of_own_records(const std::vector<std::string> &paths)
    {
      using formats::NestRecord, formats::NetcdfFile;
      is_own_record = knew_air_pressure = true;
      for (std::size_t n = 0; n < paths.size() && is_own_record; ++n)
      {
        const auto file =
          formats::is_netcdf(paths[n]) ? std::make_unique<NetcdfFile>(paths[n], origin) : nullptr;
        const std::vector<double> version =
          file ? file->number_attribute(NetcdfFile::global, NestRecord::version_attribute)
               : std::vector<double>();
        is_own_record = !version.empty();
        // Ocean models mostly leave the air pressure out. Records of our own say so if they did.
        knew_air_pressure =
          knew_air_pressure && is_own_record &&
          file->text_attribute(NetcdfFile::global, NestRecord::air_pressure_attribute) != "false";
        if (is_own_record && version.front() > NestRecord::format_version)
          throw InputError(origin,
                           concat("the record has format ", version.front(),
                                  ", and this release reads up to ", NestRecord::format_version),
                           "Use a newer rswe.");
      }
    }

    /// Only the samplers know where the record is used, so any thread of any rank may call this.
    void warn(const std::string &text) const
    {
      static std::mutex mutex;
      const std::lock_guard lock(mutex);
      // The run's log is silent on all ranks but the first.
      Log of_this_rank(nullptr, &std::cerr);
      (parallel::is_root() ? *log : of_this_rank).warn(origin.prefix() + text);
    }

    void warn_of_hole(const formats::Raster &field, const Vec2 &at, const double time) const
    {
      if (!has_met_a_hole.load() && !has_met_a_hole.exchange(true))
        warn(concat('`', excerpt(field.name), "` has no values near ", context().surface.describe(at),
                    " at t = ", time,
                    ". There, and in any other such hole, the water is taken to be at rest."));
    }

    /// A download may have been cut off below the upper levels.
    void warn_of_short_columns(const std::vector<Place> &places) const
    {
      for (const Place &place : places)
        if (place.depth > 2 * fields[1].deepest_level && !has_met_a_short_column.exchange(true))
          warn(concat("the levels of `", excerpt(fields[1].raster->name), "` end at ",
                      fields[1].deepest_level, " m, and the sea is ", place.depth, " m deep at ",
                      context().surface.describe(place.coordinates),
                      ". Their mean is taken as that over the whole depth."));
    }

    /// Keeps the parent's transport where the two depths differ, as long as they are alike.
    double transport_factor(formats::RasterView &depths, const Place &place) const
    {
      double depth = depths.interpolate(depths.stencil(place.coordinates, 6));
      if (std::isnan(depth))
        depth = depths.nearest(place.coordinates, 1);
      // Our own records have zero on land, and no value outside the parent's mesh.
      if (std::isnan(depth) && is_own_record)
        throw InputError(origin,
                         "the parent's mesh does not cover " + context().surface.describe(place.coordinates),
                         "Keep the child inside it.");
      if (parent_depth->positive == formats::Positive::up)
        depth = -depth;
      constexpr double most = 2;
      return depth > 0 && place.depth > 0 ? std::clamp(depth / place.depth, 1 / most, most) : 1;
    }

    /// Of the interpolation, in space and in time.
    static constexpr int width = 6;
    std::array<formats::GriddedField, 3> fields;
    std::vector<formats::RasterChecks> checks;
    std::unique_ptr<formats::Raster> parent_depth;
    bool is_own_record = false;
    bool knew_air_pressure = false;
    Origin origin;
    Log *log = nullptr;
    mutable std::atomic<bool> has_met_a_hole = false, has_met_a_short_column = false;
  };

  RSWE_REGISTER(Nest, "nest", "The record of a larger model, interpolated at sixth order in space and time.");
}
