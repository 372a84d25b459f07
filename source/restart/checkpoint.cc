#include <rswe/base/communicator.h>
#include <rswe/base/files.h>
#include <rswe/base/text.h>
#include <rswe/restart/checkpoint.h>
#include <rswe/restart/seal.h>

#include <deal.II/base/hdf5.h>

#include <fcntl.h>
#include <unistd.h>

namespace rswe::restart
{
  namespace
  {
    namespace HDF5 = dealii::HDF5;
    using Values = std::vector<double>;
    using Memory = Checkpoint::Memory;

    /// In a release build deal.II ignores what HDF5 returns, so failures are caught where
    /// HDF5 would print them.
    class FailureWatch
    {
    public:
      FailureWatch()
      {
        H5Eget_auto2(H5E_DEFAULT, &old_handler, &old_data);
        H5Eset_auto2(
          H5E_DEFAULT,
          [](hid_t, void *flag) -> herr_t
          {
            *static_cast<bool *>(flag) = true;
            return 0;
          },
          &has_failed);
      }
      ~FailureWatch() { H5Eset_auto2(H5E_DEFAULT, old_handler, old_data); }

      bool has_failed = false;

    private:
      H5E_auto2_t old_handler = nullptr;
      void *old_data = nullptr;
    };

    /// deal.II opens files for writing too, and HDF5 then cuts off the seal. Each rank reads by itself.
    class ReadOnlyFile : public HDF5::Group
    {
    public:
      explicit ReadOnlyFile(const std::filesystem::path &path)
        : Group(path.string(), false), id(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT))
      {
        hdf5_reference = std::make_shared<hid_t>(id);
      }
      ~ReadOnlyFile() { H5Fclose(id); }

      bool has_attribute(const char *attribute) const { return H5Aexists(id, attribute) > 0; }
      bool has_object(const std::string &path) const { return H5Lexists(id, path.c_str(), H5P_DEFAULT) > 0; }

    private:
      hid_t id;
    };

    /// deal.II ends the program if an exception passes an open file, so it is held until the file is closed.
    void create_file(const std::filesystem::path &path, const std::function<void(HDF5::File &)> &work)
    {
      constexpr auto mode = HDF5::File::FileAccessMode::create;
      std::exception_ptr failure;
      {
        HDF5::File file = parallel::n_ranks() > 1
                            ? HDF5::File(path.string(), mode, parallel::Communicator::of_solver())
                            : HDF5::File(path.string(), mode);
        try
        {
          work(file);
        }
        catch (...)
        {
          failure = std::current_exception();
        }
      }
      if (failure)
        std::rethrow_exception(failure);
    }

    /// HDF5 does not recover from a full disk, so the room is tried first.
    void require_room(const std::filesystem::path &path, const double bytes)
    {
      const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
      const int reason = descriptor < 0 ? errno : posix_fallocate(descriptor, 0, static_cast<off_t>(bytes));
      close(descriptor);
      unlink(path.c_str());
      errno = reason;
      if (reason != 0 && reason != EOPNOTSUPP && reason != EINVAL)
        throw write_error(path);
    }

    /**
     * Calls `transfer(patch, offset, stride, count, block)` with each patch's place in a list of all nodes,
     * block by block and row by row, and then `idle()` until all ranks have made as many collective calls.
     */
    template <typename Transfer, typename Idle>
    void for_each_slab(const grid::Grid &grid, const Transfer &transfer, const Idle &idle)
    {
      const std::vector<mesh::Block> &blocks = grid.problem.domain.blocks;
      std::vector<hsize_t> first_node = {0};
      for (const mesh::Block &block : blocks)
        first_node.push_back(first_node.back() + static_cast<hsize_t>(block.size[0]) * block.size[1]);

      const auto most = static_cast<std::size_t>(parallel::max(static_cast<double>(grid.patches.size())));
      for (std::size_t p = 0; p < grid.patches.size(); ++p)
      {
        const auto &[block, box, owner] = grid.patches[p]->tile;
        const hsize_t row_length = blocks[block].size[0];
        transfer(p, first_node[block] + box.first[1] * row_length + box.first[0], row_length,
                 hsize_t(box.size[1]), hsize_t(box.size[0]));
      }
      for (std::size_t p = grid.patches.size(); p < most; ++p)
        idle();
    }

    /// One component of a variable, which is one data set of the file.
    struct NodeField
    {
      std::string name;
      state::Array array;
      int component;
      double origin;
    };

    std::vector<NodeField> fields_of(const state::GridState &state)
    {
      std::vector<NodeField> fields;
      for (const state::Variable &variable : state.variables)
        for (int c = 0; c < variable.n_components(); ++c)
          fields.push_back(
            {variable.stored_names[c], variable.array, variable.first_component + c, variable.origin});
      return fields;
    }

    /// Writes `value_at(water, i, j)` for each node of a patch. Tiles that are all land get zeros.
    template <typename ValueAt>
    void write_nodes(const state::GridState &state, const HDF5::Group &group, const std::string &name,
                     const ValueAt &value_at)
    {
      HDF5::DataSet set =
        group.create_dataset<double>(name, {static_cast<hsize_t>(state.grid.problem.domain.n_nodes())});
      Values values;
      const auto write = [&](const std::size_t p, const hsize_t offset, const hsize_t stride,
                             const hsize_t count, const hsize_t block)
      {
        values.clear();
        state[p].patch.inner.for_each([&](const int i, const int j)
                                      { values.push_back(value_at(state[p], i, j)); });
        set.write_hyperslab(values, {values.size()}, {offset}, {stride}, {count}, {block});
      };
      for_each_slab(state.grid, write, [&] { set.write_none<double>(); });
    }

    /// Calls `take(water, i, j, value)` for each active node.
    template <typename Take>
    void read_nodes(state::GridState &state, const HDF5::Group &group, const std::string &name,
                    const Take &take)
    {
      HDF5::DataSet set = group.open_dataset(name);
      const auto read = [&](const std::size_t p, const hsize_t offset, const hsize_t stride,
                            const hsize_t count, const hsize_t block)
      {
        const grid::Patch &patch = state[p].patch;
        const auto values = set.read_hyperslab<Values>({count * block}, {offset}, {stride}, {count}, {block});
        patch.for_each_active([&](const int i, const int j)
                              { take(state[p], i, j, values[patch.inner.index(i, j)]); });
      };
      for_each_slab(state.grid, read, [] {});
    }

    void write_field(const state::GridState &state, const HDF5::Group &group, const NodeField &field)
    {
      write_nodes(state, group, field.name,
                  [&](const state::PatchState &water, const int i, const int j)
                  { return field.origin + water.array(field.array)(field.component, i, j); });
    }

    void read_field(state::GridState &state, const HDF5::Group &group, const NodeField &field)
    {
      read_nodes(state, group, field.name,
                 [&](state::PatchState &water, const int i, const int j, const double value)
                 { water.array(field.array).set(field.component, i, j, value - field.origin); });
    }

    /// With tracers, this data set tells the zeros of land from those of clean water at rest.
    constexpr const char *active_nodes = "active";

    void write_values(const HDF5::Group &group, const std::string &name, const Values &values)
    {
      HDF5::DataSet set = group.create_dataset<double>(name, {values.size()});
      if (parallel::is_root() && !values.empty())
        set.write(values);
      else
        set.write_none<double>();
    }

    Values read_values(const HDF5::Group &group, const std::string &name)
    {
      return group.open_dataset(name).read<Values>();
    }

    std::vector<std::string> lines_of(const std::string &text)
    {
      const std::vector<std::string_view> lines = words(text, "\n");
      return {lines.begin(), lines.end()};
    }

    /// The memory as the root has it: the names, a line each, and for each name its
    /// length and then its values.
    std::pair<std::string, Values> flatten_on_root(const Memory &memory)
    {
      std::vector<char> names;
      Values values;
      if (parallel::is_root())
        for (const auto &[name, kept] : memory)
        {
          names.insert(names.end(), name.begin(), name.end());
          names.push_back('\n');
          values.push_back(static_cast<double>(kept.size()));
          values.insert(values.end(), kept.begin(), kept.end());
        }
      names = parallel::all_gather(names);
      return {{names.begin(), names.end()}, parallel::all_gather(values)};
    }

    /// Verifies the file before HDF5 sees it, and then lets @p read have it.
    void read_checkpoint(const std::filesystem::path &path,
                         const std::function<void(const ReadOnlyFile &)> &read)
    {
      const Origin origin = {path.string()};
      if (!is_intact(path))
        throw InputError(origin, "the checkpoint is damaged, or this is none: its checksum does not match",
                         "Put back a good copy, or start again without it.");

      FailureWatch watch;
      const auto require_success = [&](const char *cause, const char *remedy)
      {
        parallel::agree(
          [&]
          {
            if (watch.has_failed)
              throw InputError(origin, cause, remedy);
          });
      };
      const ReadOnlyFile file(path);
      require_success("HDF5 cannot open the checkpoint", "Check that it may be read.");
      if (const int version = file.get_attribute<int>("format_version"); version > Checkpoint::format_version)
        throw InputError(origin,
                         concat("the checkpoint has format ", version, ", and this release reads up to ",
                                Checkpoint::format_version),
                         "Use a newer rswe.");
      read(file);
      require_success("HDF5 cannot read the checkpoint", "Put back a good copy.");
    }

    /// The main grid lies at the top of the file, and each nested one in a group of the same form.
    std::string group_of_grid(const std::size_t number)
    {
      return concat("grid ", number);
    }

    std::string path_of_grid(const std::size_t number)
    {
      return number == 0 ? "/" : '/' + group_of_grid(number) + '/';
    }

    /// The data set that holds the members of a tracer's account, in their order.
    std::string account_of(const std::string &tracer)
    {
      return "account of " + tracer;
    }

    void write_grid(HDF5::Group &group, const state::GridState &state, const Fingerprint &fingerprint,
                    const Fingerprint &mesh)
    {
      const auto &[time, steps, wave_rate, budget, tracers] = state.progress;
      Values progress = {time, static_cast<double>(steps), wave_rate};
      for (const double term : budget.values())
        progress.push_back(term);
      write_values(group, "fingerprint", fingerprint.sums);
      write_values(group, "mesh", mesh.sums);
      write_values(group, "progress", progress);
      for (std::size_t n = 0; n < tracers.size(); ++n)
      {
        Values account;
        for (const auto &[name, member] : state::TracerAccount::members())
          account.push_back(tracers[n].*member);
        write_values(group, account_of(state.grid.problem.tracers[n].name), account);
      }

      if (!tracers.empty())
        write_nodes(state, group, active_nodes,
                    [](const state::PatchState &water, const int i, const int j)
                    { return water.patch.is_land(i, j) ? 0. : 1.; });

      const HDF5::Group nodes = group.create_group("nodes");
      std::string names;
      for (const NodeField &field : fields_of(state))
      {
        write_field(state, nodes, field);
        names += field.name + '\n';
      }
      group.set_attribute("node_names", names);
    }

    void require_same_grid(const HDF5::Group &file, const std::string &group, const grid::Grid &grid,
                           const Fingerprint &fingerprint, const int version, const Origin &origin)
    {
      if (const std::string part = fingerprint.difference(read_values(file, group + "fingerprint"));
          !part.empty())
        throw InputError(
          origin,
          "the checkpoint is of a case with another " + part +
            (grid.problem.is_nested() ? " in the grid `" + excerpt(grid.problem.grid_name) + "`" : ""),
          concat("Resume with the same case, or start again without --resume.",
                 grid.problem.domain.node_depth && version == 1
                   ? " Format 1 had a ROMS grid with `Mesh/Edges = rho`."
                   : ""));
    }

    std::vector<std::string> read_node_names(const HDF5::Group &file, const std::string &group)
    {
      return lines_of(file.open_group(group).get_attribute<std::string>("node_names"));
    }

    state::Progress read_progress(const HDF5::Group &file, const std::string &group)
    {
      const Values progress = read_values(file, group + "progress");
      return {progress[0],
              static_cast<long>(progress[1]),
              progress[2],
              state::Budget::from_values({progress.begin() + 3, progress.end()}),
              {}};
    }

    std::map<std::string, state::TracerAccount> read_accounts(const ReadOnlyFile &file,
                                                              const std::string &group)
    {
      std::map<std::string, state::TracerAccount> accounts;
      for (const std::string &field : read_node_names(file, group))
        if (file.has_object(group + account_of(field)))
        {
          const Values values = read_values(file, group + account_of(field));
          std::size_t next = 0;
          for (const auto &[name, member] : state::TracerAccount::members())
            accounts[field].*member = values.at(next++);
        }
      return accounts;
    }

    /// deal.II ends the program if an exception passes an open group, so none is open while this may throw.
    void read_grid(const ReadOnlyFile &file, const std::string &group, state::GridState &state,
                   const Origin &origin)
    {
      const std::vector<std::string> stored_fields = read_node_names(file, group);
      for (const NodeField &field : fields_of(state))
        if (std::count(stored_fields.begin(), stored_fields.end(), field.name) == 0)
          throw InputError(origin, "the checkpoint does not hold `" + field.name + "`",
                           "Resume with the same Output/Maxima, or start again without --resume.");

      for (const NodeField &field : fields_of(state))
        read_field(state, file.open_group(group + "nodes"), field);
      state.progress = read_progress(file, group);
      const std::map<std::string, state::TracerAccount> accounts = read_accounts(file, group);
      for (const Tracer &tracer : state.grid.problem.tracers)
        state.progress.tracers.push_back(accounts.at(tracer.name));
    }

    Memory read_memory(const HDF5::Group &file)
    {
      Memory memory;
      const Values kept = read_values(file, "memory");
      auto next = kept.begin();
      for (const std::string &name : lines_of(file.get_attribute<std::string>("memory_names")))
      {
        const auto length = static_cast<std::ptrdiff_t>(*next++);
        memory[name].assign(next, next + length);
        next += length;
      }
      return memory;
    }
  }

  double Checkpoint::time_of(const std::filesystem::path &path)
  {
    double time = 0;
    read_checkpoint(path, [&](const HDF5::Group &file) { time = read_values(file, "progress").at(0); });
    return time;
  }

  Checkpoint::Contents Checkpoint::contents_of(const std::filesystem::path &path)
  {
    Contents contents;
    const auto read_contents = [&](const ReadOnlyFile &file)
    {
      contents.physics = parse_lines(file.get_attribute<std::string>("physics"));
      contents.memory = read_memory(file);
      const bool has_history = file.has_attribute("history");
      if (has_history)
        contents.history = History(file.get_attribute<std::string>("history"));
      for (std::size_t n = 0; n == 0 || contents.memory.count(group_of_grid(n) + " rim") > 0; ++n)
      {
        const std::string group = path_of_grid(n);
        const std::vector<std::string> names = read_node_names(file, group);
        contents.grids.push_back(
          {static_cast<double>(file.open_dataset(group + "nodes/elevation").get_dimensions()[0]),
           std::count(names.begin(), names.end(), "max_depth") > 0, read_progress(file, group),
           read_values(file, group + "fingerprint"),
           has_history ? read_values(file, group + "mesh") : Values(), read_accounts(file, group)});
      }
    };
    read_checkpoint(path, read_contents);
    return contents;
  }

  void Checkpoint::read_unknowns(const std::filesystem::path &path, const std::size_t number,
                                 state::GridState &state)
  {
    const auto read_fields = [&](const ReadOnlyFile &file)
    {
      const std::vector<std::string> names = read_node_names(file, path_of_grid(number));
      for (const NodeField &field : fields_of(state))
        if (field.array != state::Array::peaks && std::count(names.begin(), names.end(), field.name) > 0)
          read_field(state, file.open_group(path_of_grid(number) + "nodes"), field);

      const int n_tracers = static_cast<int>(state.progress.tracers.size());
      const auto mark_land = [&](state::PatchState &water, const int i, const int j, const double is_active)
      {
        for (int n = 0; n < n_tracers && is_active == 0; ++n)
          water.array(state::Array::carried).set(n, i, j, NAN);
      };
      if (const std::string name = path_of_grid(number) + active_nodes; file.has_object(name))
        read_nodes(state, file, name, mark_land);
    };
    read_checkpoint(path, read_fields);
  }

  const Fingerprint &Checkpoint::fingerprint(const grid::Grid &grid)
  {
    return known_fingerprints.try_emplace(&grid, grid).first->second;
  }

  void Checkpoint::write(const std::filesystem::path &path, const state::Grids &grids, const Memory &memory)
  {
    const std::filesystem::path partial = partial_name(path);
    const std::pair<std::string, Values> kept = flatten_on_root(memory);
    const Physics::Stored lines = physics.stored();
    const std::string past = history.lines();

    constexpr double metadata = 32768, metadata_of_tracer = 2048;
    double bytes = static_cast<double>(sizeof(double) * kept.second.size() + lines.entries.size() +
                                       lines.files->size() + past.size());
    for (const state::GridState *state : grids)
    {
      fingerprint(state->grid);
      if (known_meshes.count(&state->grid) == 0)
        known_meshes.emplace(&state->grid, Fingerprint::of_mesh(state->grid));
      bytes += metadata + metadata_of_tracer * static_cast<double>(state->progress.tracers.size());
      bytes += sizeof(double) * state->grid.problem.domain.n_nodes() *
               static_cast<double>(fields_of(*state).size() + (state->progress.tracers.empty() ? 0 : 1));
    }
    parallel::on_root([&] { require_room(partial, bytes); });

    FailureWatch watch;
    const auto fill = [&](HDF5::File &file)
    {
      file.set_attribute("format_version", format_version);
      file.set_attribute("physics", lines.entries);
      file.set_attribute("input_files", *lines.files);
      file.set_attribute("history", past);
      file.set_attribute("memory_names", kept.first);
      write_values(file, "memory", kept.second);
      write_grid(file, *grids.front(), fingerprint(grids.front()->grid),
                 known_meshes.at(&grids.front()->grid));
      for (std::size_t n = 1; n < grids.size(); ++n)
      {
        HDF5::Group group = file.create_group(group_of_grid(n));
        write_grid(group, *grids[n], fingerprint(grids[n]->grid), known_meshes.at(&grids[n]->grid));
      }
    };
    create_file(partial, fill);
    parallel::agree(
      [&]
      {
        if (watch.has_failed)
          throw write_error(partial);
      });

    seal(partial);
    parallel::on_root(
      [&]
      {
        if (std::rename(partial.c_str(), path.c_str()) != 0)
          throw write_error(path);
        sync_to_disk(path.parent_path());
      });
  }

  Memory Checkpoint::read(const std::filesystem::path &path, const std::size_t n_grids,
                          const std::function<void(std::size_t, const ReadGrid &)> &change)
  {
    const Origin origin = {path.string()};
    Memory memory;
    const auto read_all = [&](const ReadOnlyFile &file)
    {
      const int version = file.get_attribute<int>("format_version");
      for (std::size_t n = 0; n < n_grids; ++n)
        change(n,
               [&](state::GridState &state)
               {
                 const std::string group = path_of_grid(n);
                 require_same_grid(file, group, state.grid, fingerprint(state.grid), version, origin);
                 // The physics name all nested grids, so after this the file has those that the case has.
                 if (n == 0)
                   physics.compare({file.get_attribute<std::string>("physics"),
                                    version >= 2
                                      ? std::optional(file.get_attribute<std::string>("input_files"))
                                      : std::nullopt},
                                   origin);
                 read_grid(file, group, state, origin);
               });
      memory = read_memory(file);
    };
    read_checkpoint(path, read_all);
    return memory;
  }
}
