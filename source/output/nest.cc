#include <rswe/base/files.h>
#include <rswe/base/memory.h>
#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/formats/netcdf/nest_record.h>
#include <rswe/grid/probes.h>
#include <rswe/mesh/locator.h>
#include <rswe/output/built_in.h>
#include <rswe/output/region.h>
#include <rswe/output/schedule.h>
#include <rswe/state/finest_probes.h>
#include <rswe/state/grid_state.h>

namespace rswe::output
{
  namespace
  {
    class Nest : public BuiltIn
    {
    public:
      static void declare_parameters(Section &section)
      {
        section.declare("Nest region", "", "`x0, y0, x1, y1`: a box to record in nest.nc for a child run.");
        section.declare("Nest interval", "",
                        "The model time between its slices. By default every step gives one.");
        section.declare(
          "Nest spacing", "",
          "The spacing of the record's grid, in metres or degrees. By default that of the mesh.");
      }

      void parse_parameters(const Section &section) override
      {
        has_region = section.has_value("Nest region");
        if (!has_region)
          return;
        if (context().model == Model::thermal)
          section.refuse("Nest region",
                         "a nest record holds no buoyancy, so the thermal model cannot write one",
                         "Leave the entry empty. `NetCDF = true` writes all fields.");
        origin = section.origin("Nest region");
        spacing = section.optional_positive("Nest spacing");
        const Region region(section, "Nest region", context());
        lower = region.lower;
        upper = region.upper;
        if (const std::optional<double> interval = section.optional_positive("Nest interval"))
        {
          require_sensible_interval(section, "Nest interval", *interval, context(), 1e7);
          schedule = Schedule(context().start_time, *interval);
        }
      }

      bool is_wanted() const override { return has_region; }

      std::vector<std::string> prepare(const Solution &solution) override
      {
        const Problem &problem = solution.grid().problem;
        choose_axes(problem.domain, solution.grid().locator());
        const auto count = static_cast<double>(axes[0].size() * axes[1].size());
        bytes = grid::Probes::estimate_bytes(count, problem.domain.order);
        parallel::agree(
          [&]
          {
            require_memory(parallel::n_ranks_on_this_machine() * (bytes + resident_memory()),
                           concat("the run and the record's ", count, " points"), origin,
                           "Choose a smaller box, or a larger `Nest spacing`.");
          });

        std::vector<Vec2> points;
        for (const double y : axes[1])
          for (const double x : axes[0])
            points.push_back({x, y});
        probes.emplace(solution.grids(), points);
        for (std::size_t p = 0; p < points.size(); ++p)
          depths.push_back(probes->site(p) == grid::Probes::Site::outside ? NAN
                           : probes->site(p) == grid::Probes::Site::land
                             ? 0
                             : std::max({probes->rest_depth(p), probes->source(p).grid.least_depth, 0.}));
        if (std::none_of(depths.begin(), depths.end(), [](const double depth) { return depth > 0; }))
          throw InputError(origin, "there is no water in this box",
                           "Give x0, y0, x1, y1 in the mesh's coordinates.");
        return {name};
      }

      double estimate_bytes() const override { return bytes; }

      void start(const Solution &solution, Folder &folder, const Memory *saved) override
      {
        if (saved != nullptr && saved->count(name) > 0)
        {
          slices = static_cast<std::size_t>(saved->at(name).at(0));
          last_time = saved->at(name).at(1);
        }
        if (saved != nullptr && schedule)
          schedule->skip_to(solution.time());
        path = folder.path(name);
        const std::vector<const forcing::Interface *> forcings = context().forcings();

        const bool has_air_pressure =
          std::any_of(forcings.begin(), forcings.end(),
                      [](const auto *forcing) { return forcing->parts().potential && !forcing->is_tidal(); });
        parallel::on_root(
          [&] { record.emplace(folder.claim(name), context(), axes, depths, has_air_pressure, slices); });
      }

      double next_time() const override { return schedule ? schedule->next() : HUGE_VAL; }

      void observe(const Solution &solution) override
      {
        if (!schedule || schedule->is_due(solution.time()))
          add_slice(solution);
      }

      void save(Memory &memory) override
      {
        parallel::on_root(
          [&]
          {
            record->flush();
            sync_to_disk(path);
          });
        memory[name] = {static_cast<double>(slices), last_time};
      }

      void finish(const Solution &solution, const bool has_failed, Json & /*summary*/) override
      {
        if (!has_failed && solution.time() == context().end_time && last_time != solution.time())
          add_slice(solution);
        parallel::on_root([&] { record->flush(); });
      }

    private:
      /// A grid with the mesh's spacing through its node nearest the middle, so that on a rectilinear mesh
      /// it falls on the nodes.
      void choose_axes(const mesh::Domain &domain, const mesh::Locator &locator)
      {
        const mesh::Location middle = locator.locate(0.5 * (lower + upper));
        const mesh::Block &block = domain.blocks[middle.block];
        const auto index = [&](const int d)
        { return std::min(static_cast<int>(std::floor(middle.index[d] + 1e-6)), block.size[d] - 2); };
        const auto node = [&](const int di, const int dj)
        {
          const Vec2 at = mesh::node_coordinates(domain, middle.block, index(0) + di, index(1) + dj);
          return Vec2{domain.surface.is_sphere() ? longitude_near(at.x, (lower.x + upper.x) / 2) : at.x,
                      at.y};
        };
        const Vec2 anchor = node(0, 0), along_q = node(1, 0) - anchor, along_r = node(0, 1) - anchor;

        // The margin leaves room for the child's interpolation.
        constexpr double margin = 3, most_points = 2e7;
        std::array<double, 2> step = {}, first = {}, count = {};
        for (int d = 0; d < 2; ++d)
        {
          step[d] = spacing.value_or(std::hypot(along_q[d], along_r[d]));
          first[d] = std::floor((lower[d] - anchor[d]) / step[d] + 1e-6) - margin;
          count[d] = std::ceil((upper[d] - anchor[d]) / step[d] - 1e-6) + margin - first[d] + 1;
        }
        if (!(count[0] * count[1] <= most_points))
          throw InputError(origin,
                           concat("the record would have ", count[0], " x ", count[1],
                                  " points, and the limit is ", most_points),
                           "Choose a smaller box, or a larger `Nest spacing`.");
        for (int d = 0; d < 2; ++d)
          for (int n = 0; n < count[d]; ++n)
            if (const double at = anchor[d] + (first[d] + n) * step[d];
                d == 0 || !domain.surface.is_sphere() || std::abs(at) <= 90 + 1e-9)
              axes[d].push_back(at);
      }

      void add_slice(const Solution &solution)
      {
        // The elevation of a dry place is the bed's, so the record has no value there.
        const std::vector<State> states = probes->sample_flow(true);
        parallel::on_root([&] { record->add_slice(solution.time(), states); });
        last_time = solution.time();
        ++slices;
      }

      static constexpr const char *name = "nest.nc";
      bool has_region = false;
      Origin origin;
      Vec2 lower;
      Vec2 upper;
      std::optional<double> spacing;
      /// Without one, every step gives a slice.
      std::optional<Schedule> schedule;
      formats::NestRecord::Axes axes;
      std::vector<double> depths;
      std::optional<state::FinestProbes> probes;
      std::filesystem::path path;
      /// Only on the root rank.
      std::optional<formats::NestRecord> record;
      std::size_t slices = 0;
      double bytes = 0;
      double last_time = -HUGE_VAL;
    };
  }

  RSWE_REGISTER(Nest, "nest record", "The state in a box, for a child run.");
}
