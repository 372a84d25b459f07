#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/mesh/interface.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/discretization.h>
#include <rswe/simulation/grid_placement.h>
#include <rswe/simulation/nested_grids.h>

#include <algorithm>
#include <iomanip>

namespace rswe
{
  namespace
  {
    constexpr double most_refinement = 10;

    /// A section `Grid` on its way to a problem.
    struct Draft
    {
      Section section;
      std::unique_ptr<stepping::NestedProblem> nested = std::make_unique<stepping::NestedProblem>();
      /// It has one of these two. Its mesh is a rough one until its parent, and with
      /// that its order, is known.
      std::optional<mesh::Corners> region = {};
      std::unique_ptr<mesh::Interface> own_mesh = {};
      std::unique_ptr<GridPlacement> placement = {};

      Problem &problem() const { return nested->problem; }
      std::string name() const { return '`' + excerpt(section.label()) + '`'; }
    };

    /// A grid that has its place. Its number is its place in a list of these.
    struct Placed
    {
      std::string name;
      const Problem *problem;
      const GridPlacement *placement;
      std::size_t parent;

      /// Its section, which is empty for the main grid.
      std::string path() const { return problem->is_nested() ? "Grid " + name : ""; }
    };

    mesh::Domain mesh_of_region(const Draft &draft, const Problem &main, const std::array<int, 2> &nodes,
                                const std::array<bool, 2> &periodic)
    {
      mesh::CoarseMesh cell = mesh::mapped_cell([corners = *draft.region, surface = main.domain.surface](
                                                  const Vec2 &qr) { return surface.position(corners(qr)); });
      cell.surface = main.domain.surface;
      cell.periodic = periodic;
      return make_domain(cell, {nodes, {}, draft.section.origin("Region")}, draft.problem().settings.order,
                         draft.section.origin("Region"));
    }

    /// Reads the equations and the discretisation, which take from the parent what they do not set.
    void read_scheme(Input &input, Draft &draft, const Placed &parent)
    {
      Problem &problem = draft.problem();
      const std::string path = "Grid " + draft.section.label();
      input.inherit("Equations", parent.path(), path,
                    [](const Assignment &entry) {
                      return entry.name == "Flooding" || entry.name == "Dry depth" ||
                             entry.name == "Wind fade depth";
                    });
      Section equations = draft.section.subsection("Equations");
      Case::declare_flooding(equations);
      equations.refuse_undeclared();

      Case::read_flooding(equations, problem.context);

      // A step that was fixed for the parent would not suit a finer grid.
      const bool has_same_method = problem.has_flooding() == parent.problem->has_flooding();
      input.inherit("Discretization", parent.path(), path,
                    [&](const Assignment &entry)
                    {
                      return entry.name != "Time step" && entry.name != "Reference speed" &&
                             (has_same_method || (entry.name != "CFL" && entry.name != "Time method"));
                    });
      Section discretization = draft.section.subsection("Discretization");
      declare_discretization(discretization);
      discretization.refuse_undeclared();
      problem.settings = read_discretization(discretization, equations);
    }

    void read_shape(Draft &draft, const Problem &main)
    {
      const Section &section = draft.section, own_mesh = section.subsection("Mesh");
      if (own_mesh.is_present() == section.has_value("Region") ||
          own_mesh.is_present() == section.has_value("Refinement"))
        throw InputError(section.origin(),
                         "a grid needs either a `Region` and a `Refinement`, or a `subsection Mesh`",
                         "Give one of the two.");

      const Surface &surface = main.domain.surface;
      mesh::Domain &domain = draft.problem().domain;
      if (own_mesh.is_present())
      {
        draft.own_mesh = Registry<mesh::Interface>::create(own_mesh, draft.problem().context, "rectangle");
        if (own_mesh.has_value("Coordinate system"))
          own_mesh.refuse("Coordinate system", "a nested grid is in the coordinates of the main mesh",
                          "Set it in the case's own `subsection Mesh` alone.");
        domain = draft.own_mesh->domain(2);
        if (std::abs(domain.surface.radius() - surface.radius()) > 1e-9 * surface.radius())
          throw InputError(own_mesh.origin(),
                           surface.is_sphere()
                             ? concat("the main grid lies on a sphere of the radius ", std::setprecision(9),
                                      surface.radius(), ", and this mesh does not")
                             : "the main grid lies on a plane, and this mesh on a sphere",
                           "Give both the same surface.");
        // Formulas must see the same longitudes on all grids.
        domain.surface = surface;
      }
      else
      {
        const std::vector<double> box = section.numbers_in("Region", section.text("Region"));
        if (box.size() != 4 || box[2] <= box[0] || box[3] <= box[1])
          section.refuse(
            "Region", "this is not a box",
            "Give x0, y0, x1, y1, with x1 > x0 and y1 > y0. Across the date line, write 190 for -170.");
        if (surface.is_sphere() && (box[1] <= -90 || box[3] >= 90 || box[2] - box[0] > 360))
          section.refuse("Region", "the box reaches a pole, or goes round the globe more than once",
                         "Give longitude first, in degrees.");
        draft.region = {{box[0], box[1]}, {box[2], box[3]}};
        constexpr int rough = 33;
        domain = mesh_of_region(draft, main, {rough, rough}, {});
      }
      draft.placement = std::make_unique<GridPlacement>(domain);
    }

    void complete_own_mesh(Draft &draft, const mesh::Domain &parent)
    {
      draft.placement.reset();
      mesh::Domain &domain = draft.problem().domain = draft.own_mesh->domain(draft.problem().settings.order);
      domain.surface = parent.surface;
      draft.placement = std::make_unique<GridPlacement>(domain);

      // A mesh may close on itself like a ring, or wrap round where its parent does.
      const mesh::Block &block = domain.blocks.front(), &of_parent = parent.blocks.front();
      for (int d = 0; d < 2; ++d)
      {
        const double tolerance = 1e-6 * std::sqrt(draft.placement->area());
        const auto is_period = [&](const int e)
        {
          return of_parent.periodic[e] && std::min(norm(block.period[d] - of_parent.period[e]),
                                                   norm(block.period[d] + of_parent.period[e])) < tolerance;
        };
        if (block.periodic[d] && norm(block.period[d]) > tolerance && !is_period(0) && !is_period(1))
          throw InputError(draft.section.subsection("Mesh").origin(),
                           "the grid " + draft.name() + " is periodic where its parent is not",
                           "Leave `Periodic` out, or let the grid span a whole period of its parent.");
      }
    }

    void refine_region(Draft &draft, const GridPlacement &parent, const Problem &main)
    {
      const double refinement = draft.section.positive("Refinement");
      const Vec2 size = draft.region->upper - draft.region->lower,
                 spacing = parent.spacing_in_coordinates((*draft.region)({0.5, 0.5}));
      const mesh::Block &block = parent.domain.blocks.front();
      std::array<int, 2> nodes = {};
      std::array<bool, 2> periodic = {};
      for (int d = 0; d < 2; ++d)
      {
        // A region that spans a periodic direction wraps round like its parent.
        periodic[d] =
          main.domain.surface.is_sphere()
            ? d == 0 && std::abs(size.x - 360) < 1e-9
            : block.periodic[d] &&
                norm(block.period[d] - Vec3{d == 0 ? size.x : 0, d == 1 ? size.y : 0, 0}) < 1e-9 * size[d];
        const int least =
          sbp::Derivative::minimum_size(draft.problem().settings.order, periodic[d]) + (periodic[d] ? 1 : 0);
        nodes[d] = static_cast<int>(
          std::clamp<double>(std::round(size[d] / spacing[d] * std::min(refinement, 1e3)) + 1, least, 1e8));
        if (size[d] / spacing[d] * most_refinement < least - 1)
          draft.section.refuse("Region",
                               concat("it is only ", std::setprecision(2), size[d] / spacing[d],
                                      " of its parent's spacings wide"),
                               "Make it larger, or put a grid between the two.");
      }
      draft.placement.reset();
      draft.problem().domain = mesh_of_region(draft, main, nodes, periodic);
      draft.placement = std::make_unique<GridPlacement>(draft.problem().domain);
    }

    std::size_t find_parent(const Draft &draft, const std::vector<Placed> &placed,
                            const std::vector<std::string> &all_names)
    {
      const Surface &surface = draft.problem().domain.surface;
      const std::string wanted = draft.section.text("Parent");
      if (!wanted.empty() && std::count(all_names.begin(), all_names.end(), wanted) == 0)
        draft.section.refuse("Parent", "there is no grid `" + excerpt(wanted) + "`",
                             suggest(wanted, all_names));

      // Larger grids come first, so the last one that holds this one is the innermost.
      for (std::size_t n = placed.size(); n-- > 0;)
        if (wanted.empty() || placed[n].name == wanted)
        {
          const std::optional<Vec2> outside = placed[n].placement->place_outside(*draft.placement);
          if (!outside)
            return n;
          if (n == 0 || !wanted.empty())
            throw InputError(draft.section.origin(),
                             concat("the grid ", draft.name(), " is outside its parent `",
                                    excerpt(placed[n].name), "` at ", surface.describe(*outside)),
                             "Keep it inside. It may share an edge with its parent, but it cannot cover a "
                             "hole in that or cross a periodic seam.");
        }
      draft.section.refuse("Parent", "`" + excerpt(wanted) + "` is no larger than this grid",
                           "Name a grid that holds this one.");
    }

    void require_fit(const Draft &draft, const std::vector<Placed> &placed)
    {
      const std::size_t parent = draft.nested->parent;
      for (std::size_t n = 1; n < placed.size(); ++n)
        if (const auto shared =
              placed[n].parent == parent ? placed[n].placement->shared_place(*draft.placement) : std::nullopt)
          throw InputError(
            draft.section.origin(),
            concat("the grids ", draft.name(), " and `", excerpt(placed[n].name), "` overlap at ",
                   draft.problem().domain.surface.describe(*shared)),
            "Grids with the same parent may touch, but not overlap. Move one, or put one inside the other.");

      const auto [least, most] = placed[parent].placement->refinement_of(*draft.placement);
      const Origin origin =
        draft.region ? draft.section.origin("Refinement") : draft.section.subsection("Mesh").origin();
      if (most > 1.05 * most_refinement)
        throw InputError(origin,
                         concat("the grid ", draft.name(), " is up to ", std::setprecision(3), most,
                                " times as fine as its parent, and the limit is ", most_refinement),
                         "The parent could not take the waves that come out of it. Put a grid between the "
                         "two; 3 to 5 is usual.");
      if (least < 0.8)
        throw InputError(origin,
                         concat("the grid ", draft.name(), " is coarser than its parent, with up to ",
                                std::setprecision(3), 1 / least, " times the spacing"),
                         "Give it more nodes.");
    }

    /// Sides along a boundary of the case take its condition, and all others make the rim.
    void set_boundaries(Draft &draft, const Placed &parent, const Problem &main)
    {
      stepping::NestedProblem &nested = *draft.nested;
      Problem &problem = nested.problem;
      nested.rim_id = main.boundaries.empty() ? 0 : main.boundaries.rbegin()->first + 1;

      Boundary rim;
      rim.condition = Registry<boundary::Interface>::entries().at("riemann").construct();
      rim.adds_inverse_barometer = false;
      rim.is_rim = true;
      rim.type = "riemann";
      rim.origin = nested.origin;

      problem.domain.boundaries.clear();
      for (mesh::Block &block : problem.domain.blocks)
        for (int side = 0; side < mesh::n_sides; ++side)
          if (block.is_boundary(side))
          {
            const unsigned int id = block.sides[side].boundary_id =
              parent.placement->boundary_along(block, side).value_or(nested.rim_id);
            problem.domain.boundaries[id] = id == nested.rim_id ? "rim" : main.domain.boundaries.at(id);
            problem.boundaries[id] = id == nested.rim_id ? rim : main.boundaries.at(id);
          }

      nested.rim_data =
        std::make_shared<stepping::RimData>(problem.domain, nested.rim_id, problem.is_linear());
      if (problem.boundaries.count(nested.rim_id) > 0)
        problem.boundaries[nested.rim_id].data = nested.rim_data;

      for (std::size_t n = 0; n < problem.tracers.size(); ++n)
      {
        std::map<unsigned int, Tracer::Values> &inflows = problem.tracers[n].of_boundaries = {};
        for (const auto &[id, boundary] : problem.boundaries)
          inflows[id] = boundary.is_rim ? nested.rim_data->tracer(n) : main.tracers[n].of_boundaries.at(id);
      }
    }

    void read_bathymetry(Input &input, Draft &draft, const Placed &parent)
    {
      Problem &problem = draft.problem();
      const std::string path = "Grid " + draft.section.label();
      const InputSection *const own = input.root().find_subsection(path)->find_subsection("Bathymetry");
      const auto sets = [&](const char *entry)
      { return own != nullptr && own->find_assignment(entry) != nullptr; };
      const bool has_own_sea = sets("Sea at"), has_own_relief = sets("Type") || sets("File") || sets("Depth"),
                 has_same_coast = problem.has_flooding() == parent.problem->has_flooding();

      input.inherit("Bathymetry", parent.path(), path,
                    [&](const Assignment &entry)
                    {
                      if (entry.name == "Land depth" || entry.name == "Minimum depth" ||
                          entry.name == "Sea at")
                        return has_same_coast;
                      return entry.name == "Sea level" || !has_own_relief;
                    });

      const Section section = draft.section.subsection("Bathymetry");
      const char *const usual_type = sets("File")                                  ? "file"
                                     : problem.domain.node_depth && !sets("Depth") ? "mesh"
                                                                                   : "function";
      if (parent.problem->domain.node_depth && !section.is_present())
        throw InputError(draft.section.origin(),
                         "its parent's depths come with its mesh, and only the nodes of that have them",
                         "Give this grid a `subsection Bathymetry` of its own.");
      problem.bathymetry = Registry<bathymetry::Interface>::create(section, problem.context, usual_type);
      for (const Vec2 &place : problem.bathymetry->sea_places())
        if (has_own_sea && !draft.placement->holds(place))
          section.refuse("Sea at", problem.domain.surface.describe(place) + " is outside the grid",
                         "Give a place in its water.");
      problem.context.depth = [&problem](const Vec2 &at) { return problem.bathymetry->depth_at(at); };
    }

    void take_physics(Draft &draft, const Problem &main)
    {
      Problem &problem = draft.problem();
      if (main.domain.node_coriolis)
        throw InputError(
          draft.section.origin(),
          "the case's Coriolis parameter comes with its mesh, and only the nodes of that have it",
          "Set Equations/Coriolis.");
      problem.domain.node_coriolis = nullptr;

      problem.initial_state = main.initial_state;
      problem.initial_state_origin = main.initial_state_origin;
      problem.exact_solution = main.exact_solution;
      problem.forcings = main.forcings;
      problem.tracers = main.tracers;
      problem.flow_source = main.flow_source;
    }
  }

  void declare_grid(Section &section)
  {
    section.declare("Region", "",
                    "`x0, y0, x1, y1`: the box that the grid covers, in the mesh's coordinates.");
    section.declare("Refinement", "",
                    "How many times finer than its parent it is, up to 10. In place of these two entries it "
                    "may have a `subsection Mesh` of any type.");
    section.declare("Parent", "",
                    "The grid that gives it its boundary data. By default the finest one that holds it. The "
                    "case's own mesh is called `main`.");
    section.declare_flag("Feedback", true,
                         "Whether the parent takes this grid's solution where that lies. That conserves "
                         "neither volume nor energy.");
    section.declare("Wake threshold", "1e-9",
                    "A grid whose water is still sleeps until the water on its rim has moved by this many "
                    "metres. With 0 it never sleeps.");
  }

  stepping::NestedProblems read_nested_grids(Input &input, Section &root, const Problem &main)
  {
    std::vector<Draft> drafts;
    std::vector<std::string> names = {"main"};
    for (Section &section : root.labelled_subsections("Grid"))
    {
      if (main.is_thermal())
        throw InputError(section.origin(), "the thermal model takes no nested grids",
                         "Leave the sections `Grid` out, or set `Equations/Model = nonlinear`.");
      if (section.label().empty() || section.label() == "main")
        throw InputError(section.origin(), "a grid needs a name, and `main` is that of the case's own mesh",
                         "Write it like `subsection Grid harbor`.");
      declare_grid(section);
      for (const char *name : {"Equations", "Mesh", "Bathymetry", "Discretization"})
        section.subsection(name);
      section.refuse_undeclared();
      names.push_back(section.label());

      Draft &draft = drafts.emplace_back(Draft{section});
      draft.problem().grid_name = section.label();
      draft.nested->origin = section.origin();
      draft.nested->has_feedback = section.flag("Feedback");
      draft.nested->wake_threshold = section.non_negative("Wake threshold");
      // It keeps the case's extent, so relief files are judged, and their defaults
      // chosen, as for the main grid.
      draft.problem().context = main.context;
      read_shape(draft, main);
    }
    if (drafts.empty())
      return {};

    // The names break ties, so the order of the sections does not matter.
    const auto key = [](const Draft &draft)
    { return std::pair(-static_cast<float>(draft.placement->area()), draft.section.label()); };
    std::sort(drafts.begin(), drafts.end(), [&](const Draft &a, const Draft &b) { return key(a) < key(b); });

    const GridPlacement of_main(main.domain);
    std::vector<Placed> placed = {{"main", &main, &of_main, 0}};
    for (Draft &draft : drafts)
    {
      const std::size_t parent = draft.nested->parent = find_parent(draft, placed, names);
      read_scheme(input, draft, placed[parent]);
      if (draft.region)
        refine_region(draft, *placed[parent].placement, main);
      else
        complete_own_mesh(draft, placed[parent].placement->domain);
      require_fit(draft, placed);
      take_physics(draft, main);
      set_boundaries(draft, placed[parent], main);
      read_bathymetry(input, draft, placed[parent]);
      placed.push_back({draft.section.label(), &draft.problem(), draft.placement.get(), parent});
    }

    stepping::NestedProblems problems;
    for (Draft &draft : drafts)
      problems.push_back(std::move(draft.nested));
    return problems;
  }
}
