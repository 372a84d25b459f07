#pragma once

#include <rswe/restart/fingerprint.h>
#include <rswe/restart/history.h>
#include <rswe/restart/physics.h>
#include <rswe/state/grid_state.h>

#include <filesystem>

namespace rswe::restart
{
  /// The state of a run in one HDF5 file whose layout does not depend on the cut. All members are collective.
  class Checkpoint
  {
  public:
    static constexpr int format_version = 2;
    static constexpr const char *file_name = "checkpoint.h5";

    /// What the observers keep: an output::Memory.
    using Memory = std::map<std::string, std::vector<double>>;

    explicit Checkpoint(Physics physics, History history = {})
      : physics(std::move(physics)), history(std::move(history))
    {
    }

    /// The time of a stored checkpoint. Refuses a file that is damaged.
    static double time_of(const std::filesystem::path &path);

    /// All that a checkpoint holds, except for the values at the nodes.
    struct Contents
    {
      struct Grid
      {
        double n_nodes;
        bool has_flooding;
        state::Progress progress;
        std::vector<double> fingerprint;
        /// The Fingerprint::of_mesh(). It is empty if there is no history.
        std::vector<double> mesh;
        /// The accounts of its tracers by their names. The `progress` has none.
        std::map<std::string, state::TracerAccount> tracers;
      };

      std::vector<Grid> grids;
      std::map<std::string, std::string> physics;
      /// The first releases wrote none.
      History history;
      Memory memory;
    };

    /// @name For a hot start, which compares what it needs to
    /// @{
    static Contents contents_of(const std::filesystem::path &path);
    /// Gives @p state the unknowns of the stored grid with this @p number. Where that had land, the
    /// tracers become NaN.
    static void read_unknowns(const std::filesystem::path &path, std::size_t number, state::GridState &state);
    /// @}

    /// Replaces the file only when the new one is complete and on the disk.
    void write(const std::filesystem::path &path, const state::Grids &grids, const Memory &memory);

    /// Refuses a file that is damaged or of another case. For each of the @p n_grids it calls `change(n,
    /// read)`, and `read(state)` then gives that state its variables and its progress.
    using ReadGrid = std::function<void(state::GridState &)>;
    Memory read(const std::filesystem::path &path, std::size_t n_grids,
                const std::function<void(std::size_t, const ReadGrid &)> &change);

  private:
    /// It takes a pass over the mesh, so it is found once, and only by a run that needs it.
    const Fingerprint &fingerprint(const grid::Grid &grid);

    Physics physics;
    History history;
    std::map<const grid::Grid *, Fingerprint> known_fingerprints;
    std::map<const grid::Grid *, Fingerprint> known_meshes;
  };
}
