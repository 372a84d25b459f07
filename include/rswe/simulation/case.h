#pragma once

#include <rswe/input/input.h>
#include <rswe/output/interface.h>
#include <rswe/problem/problem.h>
#include <rswe/restart/history.h>
#include <rswe/simulation/options.h>
#include <rswe/stepping/nesting/nested_problem.h>

namespace rswe
{
  class EarlierRun;

  /// A parameter file, read and turned into plugins. Nothing has been allocated for the nodes yet.
  class Case
  {
  public:
    /// Collective.
    Case(const Options &options, Log &log);

    /// @name The entries that belong to no plugin
    /// @{
    static void declare_top_level(Section &section);
    static void declare_equations(Section &section);
    /// The part of the equations that a nested grid may have its own of.
    static void declare_flooding(Section &section);
    static void declare_boundary(Section &section);
    static void declare_output(Section &section);
    /// @}

    const Section &parameters() const { return *root; }
    /// The section that holds the `Discretization` of the grid with this number in a stepping::Hierarchy.
    Section section_of_grid(std::size_t n) const;

    static void read_flooding(const Section &equations, Context &context);

    /// Whether the flow or any tracer has one.
    bool has_exact_solution() const;

    /// Whether the exact solution is the data of an open boundary.
    bool is_driven_by_exact_solution() const;

    /// It is null unless the initial state is a checkpoint.
    std::shared_ptr<EarlierRun> earlier_run;
    restart::History history;

    Problem problem;
    /// The exact solution of each of the problem's tracers, or null.
    std::vector<Tracer::Values> exact_tracers;
    stepping::NestedProblems nested;
    std::vector<std::unique_ptr<output::Interface>> observers;
    /// These come first.
    std::size_t n_built_in_observers = 0;
    std::string output_directory;
    std::optional<double> checkpoint_interval;
    /// Whether the run carries on from a checkpoint, whose time is then the problem's `first_time`.
    bool resumes = false;

  private:
    void read(const Options &options);
    void read_times();
    void read_constants(Section &equations);
    void read_mesh(const Options &options);
    void read_equations(const Section &equations);
    void read_flows();
    void move_beds_by_earlier_earthquakes();
    void read_boundaries();
    void read_observers();
    void read_forcings();
    void require_times() const;
    void warn_of_lasting_waves() const;

    /// The main grid's context, except that it has flooding if any grid does.
    Context context_of_observers;
    Input input;
    std::optional<Section> root;
  };

  /// The ids of the boundaries in a list of names and ids.
  std::vector<unsigned int> find_boundaries(const mesh::Domain &domain, const std::string &list,
                                            const Origin &origin);

  /// Loads a shared library of plugins for good. Refuses one that was built for another rswe.
  void load_plugins(const std::string &path, const Origin &origin);

  /// The same for all that the top level of a case names.
  void load_plugins(const Section &root);
}
