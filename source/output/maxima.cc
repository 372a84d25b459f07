#include <rswe/base/files.h>
#include <rswe/base/parallel.h>
#include <rswe/output/built_in.h>
#include <rswe/output/vtu.h>

#include <fstream>

namespace rswe::output
{
  namespace
  {
    class Maxima : public Interface, public KeepsNodeFields
    {
    public:
      explicit Maxima(const Section &section)
        : threshold(section.positive("Arrival threshold")), as_map(section.choice("Projection") == "map")
      {
      }

      std::vector<std::string> prepare(const Solution &solution) override
      {
        for (const auto &patch : solution.grid().patches)
        {
          const NodeArray<double> &array = arrays.emplace_back(count, patch->inner);
          patch->inner.for_each(
            [&](const int i, const int j)
            {
              array(highest, i, j) = -HUGE_VAL;
              array(arrival, i, j) = HUGE_VAL;
            });
        }
        return {name};
      }

      void start(const Solution & /*solution*/, Folder &output, const Memory * /*saved*/) override
      {
        folder = &output;
      }

      void observe(const Solution &solution) override
      {
        parallel::for_each(arrays.size(), [&](const std::size_t p)
                           { update(*solution.grid().patches[p], arrays[p], solution.time()); });
      }

      std::vector<NodeField> node_fields() const override
      {
        const std::vector<NodeView<double>> views(arrays.begin(), arrays.end());
        return {{"max_elevation", views, highest},
                {"max_speed_squared", views, fastest},
                {"arrival_time", views, arrival}};
      }

      void finish(const Solution &solution, bool /*has_failed*/, Json & /*summary*/) override
      {
        const scheme::Grid &grid = solution.grid();
        std::vector<Sheet> sheets;
        take_snapshot(
          grid, 1 + count,
          [&](const std::size_t p, const int j, Sheet &sheet)
          { copy_row(*grid.patches[p], arrays[p], j, sheet); },
          sheets);
        write({{{"max_elevation"}, {"max_speed"}, {"arrival_time"}},
               sheets.size(),
               [&](const std::size_t s)
               { return std::make_shared<const Drawing>(grid.problem.domain, sheets[s], as_map); },
               [&](const std::size_t s, const Drawing &drawing, const std::size_t field, float *values)
               {
                 for (const Drawing::Point &point : drawing.points)
                   *values++ = sheets[s].node(point.node)[1 + field];
               }});
      }

    private:
      enum : int
      {
        highest,
        fastest,
        arrival,
        count
      };

      void update(const scheme::Patch &patch, const NodeArray<double> &array, const double time) const
      {
        const double height = threshold;
        for (int j = 0; j < patch.inner.size[1]; ++j)
        {
          double *const top = array.row(highest, j), *const speed = array.row(fastest, j),
                        *const first = array.row(arrival, j);
#pragma omp simd
          for (int i = 0; i < patch.inner.size[0]; ++i)
          {
            const double elevation = patch.elevation(i, j), squared = patch.speed_squared(i, j);
            const double seen = std::abs(elevation) >= height ? time : HUGE_VAL;
            top[i] = top[i] > elevation ? top[i] : elevation;
            speed[i] = speed[i] > squared ? speed[i] : squared;
            first[i] = first[i] < seen ? first[i] : seen;
          }
        }
      }

      void copy_row(const scheme::Patch &patch, const NodeArray<double> &array, const int j,
                    Sheet &sheet) const
      {
        const double never = std::min(-1., context().start_time - 1);
        for (int i = 0; i < patch.inner.size[0]; ++i)
        {
          float *node = sheet.node(i, j) + 1;
          node[highest] = static_cast<float>(array(highest, i, j));
          node[fastest] = static_cast<float>(std::sqrt(array(fastest, i, j)));
          node[arrival] =
            static_cast<float>(std::isfinite(array(arrival, i, j)) ? array(arrival, i, j) : never);
        }
      }

      /// The ranks add their pieces to the one file in turn.
      void write(const Picture &picture) const
      {
        const std::filesystem::path path = folder->path(name), partial = partial_name(path);
        const auto take_turn = [&]
        {
          folder->claim(name);
          std::ofstream file(partial, parallel::is_root() ? std::ios::out : std::ios::app);
          if (parallel::is_root())
            write_vtu_header(file);
          write_vtu_pieces(file, picture);
          if (parallel::rank() + 1 == parallel::n_ranks())
            write_vtu_footer(file);
          if (!file.flush())
            throw write_error(path);
        };
        for (int rank = 0; rank < parallel::n_ranks(); ++rank)
          parallel::agree(
            [&]
            {
              if (rank == parallel::rank())
                take_turn();
            });
        parallel::on_root([&] { std::filesystem::rename(partial, path); });
      }

      static constexpr const char *name = "maxima.vtu";
      double threshold;
      bool as_map;
      Folder *folder = nullptr;
      std::vector<NodeArray<double>> arrays;
    };
  }

  std::unique_ptr<Interface> make_maxima(const Section &section, const Context & /*context*/)
  {
    return section.flag("Maxima") ? std::make_unique<Maxima>(section) : nullptr;
  }
}
