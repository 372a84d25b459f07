#include <rswe/base/files.h>
#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/output/built_in.h>
#include <rswe/output/frames.h>
#include <rswe/scheme/stepper.h>

#include <future>
#include <iomanip>

namespace rswe::output
{
  namespace
  {
    std::optional<Compression> compression_of(const std::string &format)
    {
      if (format == "raw")
        return std::nullopt;
      return format == "light" ? Compression::light : Compression::full;
    }

    /// Writes frames in the background, and lists them in solution.pvd once they are complete.
    class Fields : public Interface
    {
    public:
      Fields(const Section &section, const FieldTimes &times)
        : times(times),
          compression(compression_of(section.choice("Field format"))),
          as_map(section.choice("Projection") == "map")
      {
      }

      std::vector<std::string> prepare(const Solution &solution) override
      {
        writer.emplace(solution.grid(), compression, as_map);
        for (const scheme::Tile &tile : solution.grid().layout.tiles)
          if (tile.owner >= 0)
            writing_ranks.insert(tile.owner);
        return {index_name};
      }

      void start(const Solution &solution, Folder &output, const Memory *saved) override
      {
        folder = &output;
        times.start(solution.time(), saved);
        if (saved == nullptr)
          return;
        if (saved->count("frame times") > 0)
          for (const double time : saved->at("frame times"))
            frames.emplace_back(time,
                                stem(frames.size()) +
                                  (saved->at("frame is in pieces").at(frames.size()) > 0 ? ".pvtu" : ".vtu"));
        synced_frames = frames.size();
        write_index();
        const std::string first_stale = stem(frames.size());
        parallel::on_root(
          [&]
          {
            folder->remove([&](const std::string &name)
                           { return starts_with(name, "solution/") && name >= first_stale; });
          });
      }

      double next_time() const override { return times.schedule.next(); }

      void observe(const Solution &solution) override
      {
        if (times.schedule.is_due(solution.time()))
          add_frame(solution);
        // Several ranks would have to agree that they are done, so they wait for the next frame.
        else if (parallel::n_ranks() == 1 && pending.valid() &&
                 pending.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
          complete_frame();
      }

      void save(Memory &memory) override
      {
        complete_frame();
        write_index();
        parallel::agree(
          [&]
          {
            for (; synced_frames < frames.size(); ++synced_frames)
              if (writing_ranks.count(parallel::rank()) > 0)
                sync_to_disk(folder->path(piece_name(synced_frames, parallel::rank())));
          });
        for (const auto &[time, name] : frames)
        {
          memory["frame times"].push_back(time);
          memory["frame is in pieces"].push_back(contains(name, ".pvtu") ? 1 : 0);
        }
      }

      void finish(const Solution &solution, const bool has_failed, Json & /*summary*/) override
      {
        complete_frame();
        if (!has_failed && solution.time() == context().end_time &&
            (frames.empty() || frames.back().first != solution.time()))
        {
          add_frame(solution);
          complete_frame();
        }
        write_index();
      }

    private:
      static std::string stem(const std::size_t frame)
      {
        return concat("solution/solution-", std::setw(6), std::setfill('0'), frame);
      }

      static std::string piece_name(const std::size_t frame, const int rank)
      {
        return stem(frame) + (parallel::n_ranks() == 1 ? ".vtu" : concat('.', rank, ".vtu"));
      }

      void add_frame(const Solution &solution)
      {
        complete_frame();
        solution.stepper().update_halos();
        writer->take();
        parallel::on_root(
          [&]
          {
            for (const int rank : writing_ranks)
              folder->claim(piece_name(frames.size(), rank));
          });

        pending_time = solution.time();
        pending = std::async(std::launch::async,
                             [this, path = folder->path(piece_name(frames.size(), parallel::rank()))]
                             {
                               if (writing_ranks.count(parallel::rank()) > 0)
                                 writer->write(path);
                             });
      }

      void complete_frame()
      {
        if (!pending.valid())
          return;
        parallel::agree([&] { pending.get(); });
        const std::string name = stem(frames.size()) + (parallel::n_ranks() == 1 ? ".vtu" : ".pvtu");
        if (parallel::n_ranks() > 1)
          parallel::on_root([&] { write_list_of_pieces(name); });
        frames.emplace_back(pending_time, name);

        // Writing the index anew for each of very many frames would take quadratic time.
        if (frames.size() % (1 + frames.size() / 200) == 0)
          write_index();
      }

      void write_list_of_pieces(const std::string &name) const
      {
        std::vector<std::string> pieces;
        for (const int rank : writing_ranks)
          pieces.push_back(std::filesystem::path(piece_name(frames.size(), rank)).filename().string());
        write_file(folder->claim(name),
                   [&](std::ostream &file) { write_pvtu(file, FrameWriter::fields(), pieces); });
      }

      void write_index() const
      {
        parallel::on_root(
          [&]
          { write_file(folder->claim(index_name), [&](std::ostream &file) { write_pvd(file, frames); }); });
      }

      static constexpr const char *index_name = "solution.pvd";
      FieldTimes times;
      std::optional<Compression> compression;
      bool as_map;
      Folder *folder = nullptr;
      std::set<int> writing_ranks;
      std::vector<std::pair<double, std::string>> frames;
      std::size_t synced_frames = 0;
      std::optional<FrameWriter> writer;
      double pending_time = 0;
      /// Last, so that it is waited for before the writer goes.
      std::future<void> pending;
    };
  }

  std::unique_ptr<Interface> make_fields(const Section &section, const Context &context)
  {
    const FieldTimes times(section, context);
    return times.writes_fields ? std::make_unique<Fields>(section, times) : nullptr;
  }
}
