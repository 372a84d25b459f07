#include <rswe/base/files.h>
#include <rswe/base/text.h>
#include <rswe/checks/eigenvalues.h>
#include <rswe/commands/spectrum.h>
#include <rswe/formats/plot.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/simulation/hot_start.h>
#include <rswe/stepping/level.h>
#include <rswe/stepping/time_method.h>

namespace rswe::commands
{
  namespace
  {
    using Complex = std::complex<double>;

    /// How far the method's stability region extends along the unit number @p direction,
    /// in the left half plane.
    double stable_radius(const stepping::TimeMethod &method, const Complex &direction)
    {
      double inside = 1, outside = 6;
      while (outside - inside > 1e-9)
      {
        const double middle = (inside + outside) / 2;
        (std::abs(method.amplification(middle * direction)) <= 1 ? inside : outside) = middle;
      }
      return inside;
    }

    /// A mode that grows does so with any step, so it is held to the limit of a neutral one.
    double longest_stable_step(const stepping::TimeMethod &method, const checks::Eigenvalues &eigenvalues)
    {
      double step = HUGE_VAL;
      for (const Complex &lambda : eigenvalues)
        if (const Complex neutral = {std::min(lambda.real(), 0.), lambda.imag()}; std::abs(neutral) > 0)
          step = std::min(step, stable_radius(method, neutral / std::abs(neutral)) / std::abs(neutral));
      return step;
    }

    void write_results(const std::filesystem::path &directory, const stepping::TimeMethod &method,
                       const checks::Eigenvalues &eigenvalues, const double time_step)
    {
      formats::Plot plot = {concat("Spectrum at the time step ", time_step, " s"),
                            "Re(lambda dt)",
                            "Im(lambda dt)",
                            {{"Runge-Kutta stability region", {}, formats::Plot::Style::region},
                             {"eigenvalues", {}, formats::Plot::Style::dots}}};
      for (int angle = 90; angle <= 270; ++angle)
      {
        const Complex edge =
          std::polar(stable_radius(method, std::polar(1., angle * degree)), angle * degree);
        plot.series[0].points.push_back({edge.real(), edge.imag()});
      }

      std::string csv = "real,imaginary\n";
      for (const Complex &lambda : eigenvalues)
      {
        csv += formats::csv_line(std::vector<double>{lambda.real(), lambda.imag()});
        plot.series[1].points.push_back(time_step * Vec2{lambda.real(), lambda.imag()});
      }
      make_directory(directory);
      write_file(directory / "spectrum.csv", csv);
      write_file(directory / "spectrum.svg", plot.svg());
    }
  }

  Spectrum spectrum(const Options &options, Log &log, const std::size_t most_dense_unknowns)
  {
    if (parallel::n_ranks() > 1)
      throw InputError({}, "`spectrum` runs on one rank", "Start it without mpirun.");
    const Case setup(options, log);
    if (!setup.nested.empty())
      throw InputError(setup.nested.front()->origin, "`spectrum` takes one grid",
                       "Leave the sections `Grid` out.");
    if (setup.problem.has_flooding())
      setup.parameters()
        .subsection("Equations")
        .refuse("Flooding",
                "`spectrum` needs a scheme with a derivative, and the limiters of fronts have none",
                "Study the smooth scheme with --set Equations/Flooding=false --set 'Discretization/Time "
                "method=ssp'.");
    if (setup.problem.precision() == Precision::floats)
      setup.parameters()
        .subsection("Discretization")
        .refuse("Precision", "`spectrum` takes its derivatives in doubles",
                "The scheme is the same, so add --set Discretization/Precision=double.");
    if (constexpr double most_nodes = 3e5; setup.problem.domain.n_nodes() > most_nodes)
      throw InputError(setup.problem.domain.origin, concat("`spectrum` takes at most ", most_nodes, " nodes"),
                       "Use a coarser mesh, as with --set Mesh/Nodes=21.");
    stepping::Hierarchy hierarchy(setup.problem, setup.nested);
    apply_hot_start(setup, hierarchy);
    stepping::Level &level = hierarchy[0];
    checks::Jacobian jacobian(level);

    Spectrum found;
    found.is_complete = jacobian.size() <= most_dense_unknowns;
    log.info(concat(jacobian.size(), " unknowns: ",
                    found.is_complete ? "finding all eigenvalues"
                                      : "estimating the rightmost and the largest eigenvalues"));
    const double safe_step =
      std::min(level.longest_step(), level.safe_cfl() / level.state().progress.wave_rate);
    found.eigenvalues = found.is_complete ? checks::dense_eigenvalues(jacobian)
                                          : checks::extreme_eigenvalues(jacobian, level.method, safe_step);
    std::sort(found.eigenvalues.begin(), found.eigenvalues.end(),
              [](const Complex &a, const Complex &b) { return a.real() > b.real(); });
    found.growth_rate = found.eigenvalues.front().real();
    found.largest_stable_cfl = longest_stable_step(level.method, found.eigenvalues) / level.unit_step();

    const bool is_round_off = std::abs(found.growth_rate) < 1e-11 * level.state().progress.wave_rate;
    log.info(concat("Largest growth rate: ", found.growth_rate, " 1/s", is_round_off ? " (round-off)" : ""));
    log.info(concat("Largest stable CFL:  ", found.largest_stable_cfl, " (this case uses ",
                    level.longest_step() / level.unit_step(), ')'));
    if (options.writes_output)
      write_results(setup.output_directory, level.method, found.eigenvalues, level.longest_step());
    return found;
  }
}
