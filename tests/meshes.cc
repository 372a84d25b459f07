#include <rswe/mesh/coarse_mesh.h>
#include <rswe/mesh/metrics.h>
#include <rswe/simulation/simulation.h>

#include "support/model.h"

// These come last, because deal.II's macro `Assert` would break GoogleMock.
#include <rswe/base/points.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>

namespace rswe::test
{
  using testing::ElementsAre;
  using testing::IsEmpty;

  namespace
  {
    /// Two quadrilaterals side by side, with @p second as the element type and nodes of the right one.
    std::string two_cells(const std::string &second)
    {
      return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 7 \"sea "
             "side\"\n$EndPhysicalNames\n$Nodes\n6\n1 0 0 0\n2 10 0 0\n3 21 1 0\n4 0 9 0\n5 11 10 0\n6 20 12 "
             "0\n$EndNodes\n"
             "$Elements\n3\n1 1 2 7 7 3 6\n11 3 2 1 1 1 2 5 4\n12 " +
             second + "\n$EndElements\n";
    }

    Settings from_file(const std::string &path)
    {
      return basin() + Settings{"Mesh/Type=file", "Mesh/File=" + path, "Mesh/Nodes=9", "Bathymetry/Depth=1"};
    }

    double area_of(const Settings &settings)
    {
      return run("", settings + Settings{"End time=0.01", "Bathymetry/Depth=1"}).statistic("volume").front();
    }

    /// In Abaqus's format: the corners of two squares of side 10, and the first of these.
    const std::string six_nodes = "*NODE\n1, 0, 0\n2, 10, 0\n3, 20, 0\n4, 0, 10\n5, 10, 10\n6, 20, 10\n",
                      left_cell = "*ELEMENT, TYPE=CPS4\n1, 1, 2, 5, 4\n";

    using Lengths = std::map<std::string, long>;

    /// The length of each boundary of a mesh file, to the metre.
    Lengths boundary_lengths(const std::string &path)
    {
      const Plugins model(from_file(path));
      Lengths lengths;
      for (const auto &[id, name] : model.problem.domain.boundaries)
      {
        double length = 0;
        for (const auto &[from, to] : mesh::boundary_segments(model.problem.domain, {id}))
          length += norm(to - from);
        lengths[model.problem.domain.boundary_name(id)] = std::lround(length);
      }
      return lengths;
    }
  }

  TEST(Meshes, JoinThePeriodicFacesOfATriangulation)
  {
    // A wave of the linear model that leaves on the right comes in on the left, and is back after one period.
    for (const unsigned int n_cells : {1, 3})
    {
      const auto triangulation = std::make_shared<dealii::Triangulation<2>>();
      dealii::GridGenerator::subdivided_hyper_rectangle(*triangulation, {n_cells, 2}, {0, 0}, {1, 1}, true);
      std::vector<dealii::GridTools::PeriodicFacePair<dealii::Triangulation<2>::cell_iterator>> pairs;
      dealii::GridTools::collect_periodic_faces(*triangulation, 0, 1, 0, pairs);
      triangulation->add_periodicity(pairs);

      Options options;
      options.overrides =
        formula("Initial state", "0.01*sin(2*pi*x)", "0.01*sqrt(g)*sin(2*pi*x); 0") +
        Settings{"End time=1/sqrt(g)", "Equations/Model=linear", "Bathymetry/Depth=1",
                 concat("Mesh/Nodes=", 72 / n_cells + 1, ", 13"), "Boundary default/Type=wall"};
      options.mesh = mesh::CoarseMesh{triangulation};
      options.writes_output = false;
      Log silence;
      Simulation simulation(options, silence);
      simulation.run();

      double error = 0;
      simulation.solution().for_each_node(
        [&](const Place &place, const State &state, double /*area*/)
        {
          error = std::max(
            error, std::abs(state.elevation - 0.01 * std::sin(2 * pi * to_point(place.coordinates)[0])));
        });
      EXPECT_LT(report("error after one period", error), 2e-5) << n_cells;
    }
  }

  TEST(Meshes, ConvertVectorsToAndFromThoseOfDealII)
  {
    EXPECT_EQ(to_point(Vec2{1, 2}), dealii::Point<2>(1, 2));
    EXPECT_EQ(to_tensor(Vec2{1, 2}) * dealii::Point<2>(1, 10), 21);
    EXPECT_EQ(to_tensor(Vec3{1, 2, 3}) * dealii::Point<3>(1, 10, 100), 321);
    EXPECT_EQ(dot(to_vec(dealii::Point<2>(1, 2)), {1, 10}), 21);
    EXPECT_EQ(dot(to_vec(dealii::Point<3>(1, 2, 3)), {1, 10, 100}), 321);
  }

  TEST(Meshes, EveryOrientationOfANeighbourGivesOneAnswer)
  {
    const Scratch scratch;
    std::vector<std::string> corners = {"2", "3", "6", "5"};
    std::vector<double> first;
    for (int orientation = 0; orientation < 8; ++orientation)
    {
      const Settings settings = {"Mesh/Nodes=50",
                                 "Discretization/Patch size=16, 21",
                                 "End time=3",
                                 "Equations/Coriolis=1",
                                 "Boundary default/Type=wall",
                                 "Boundary sea side/Type=riemann",
                                 "Initial state/Elevation=0.1*exp(-((x - 8)^2 + (y - 3)^2)/9)",
                                 "Output/Gauges=a: 15, 7",
                                 "Output/Gauge interval=0.5"};
      const std::vector<double> level =
        run("", from_file(scratch.write("two.msh", two_cells("3 2 1 1 " + join(corners, " ")))) + settings)
          .gauge("a.elevation");
      first = first.empty() ? level : first;
      EXPECT_LT(largest_difference(level, first), 1e-13) << join(corners, " ");
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
      if (orientation == 3)
        std::reverse(corners.begin(), corners.end());
    }
    EXPECT_GT(largest_magnitude(first), 0.01);
  }

  TEST(Meshes, ThoseThatCannotBeUsedAreRefusedWithThePlace)
  {
    const Scratch scratch;
    EXPECT_THAT(refusal(from_file(scratch.write("a.msh", two_cells("2 2 1 1 2 3 5")))),
                AllOf(HasSubstr("12"), HasSubstr("triangle")));
    EXPECT_THAT(refusal(from_file(scratch.write("b.msh", two_cells("3 2 1 1 2 6 3 5")))),
                HasSubstr("cell 12"));
    EXPECT_THAT(refusal(basin() + Settings{"Mesh/Type=mapping", "Mesh/Map=q + 0.4*sin(2*pi*q); r"}),
                HasSubstr("folded or degenerate at (0."));
    EXPECT_THAT(refusal(basin() + Settings{"Mesh/Nodes=11", "Discretization/Order=6"}), HasSubstr("12"));
    EXPECT_THAT(refusal(basin() + Settings{"Mesh/Type=longitude latitude", "Mesh/Lower corner=0, 0",
                                           "Mesh/Upper corner=10, 90"}),
                HasSubstr("pole"));
    EXPECT_THAT(refusal(basin() + Settings{"Mesh/Nodes=3000000"}), HasSubstr("on this machine"));
    EXPECT_THAT(refusal(basin() + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_bal"}),
                HasSubstr("hyper_ball"));
  }

  TEST(Meshes, CurvedOnesHaveTheirAreas)
  {
    const Settings fine = basin() + Settings{"Mesh/Nodes=33", "Discretization/Order=6"};
    EXPECT_NEAR(area_of(fine + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_ball",
                                        "Mesh/Arguments=0, 0 : 1 : false"}),
                pi, 1e-7);
    EXPECT_NEAR(area_of(fine + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_shell",
                                        "Mesh/Arguments=0, 0 : 1 : 2 : 6 : false"}),
                3 * pi, 1e-7);
    EXPECT_NEAR(area_of(fine + Settings{"Mesh/Type=cubed sphere", "Mesh/Radius=1"}), 4 * pi, 1e-5);
    EXPECT_NEAR(
      area_of(fine + Settings{"Mesh/Type=cubed sphere", "Mesh/Radius=1", "Mesh/Face center=170, 60"}),
      4 * pi / 6, 1e-5);
    EXPECT_NEAR(area_of(fine + Settings{"Mesh/Type=longitude latitude", "Mesh/Radius=1",
                                        "Mesh/Lower corner=0, -30", "Mesh/Upper corner=360, 30"}),
                2 * pi, 1e-5);
    // Parabolas stand in for the island's circle.
    EXPECT_NEAR(32e3 * 8e3 - area_of(from_file(source_file("prm/island/island.msh"))), pi * 1e6,
                0.015 * pi * 1e6);
  }

  TEST(Meshes, OnlyOneCellMayBePeriodic)
  {
    const auto triangulation = std::make_shared<dealii::Triangulation<2>>();
    dealii::GridGenerator::subdivided_hyper_rectangle(*triangulation, {2, 1}, {0, 0}, {2, 1});
    mesh::CoarseMesh two = {triangulation};
    two.periodic = {true, false};
    EXPECT_THAT(
      [&] {
        mesh::make_domain(two, {{9, 9}}, 4, {});
      },
      testing::ThrowsMessage<InputError>(HasSubstr("only a mesh of one cell")));
  }

  TEST(Meshes, CellsThatTouchWithoutAnEdgeAreFound)
  {
    const Scratch scratch;
    EXPECT_THAT(refusal(from_file(scratch.write("a.inp", six_nodes + "7, 10, 5\n8, 20, 5\n" + left_cell +
                                                           "2, 2, 3, 8, 7\n3, 7, 8, 6, 5\n"))),
                HasSubstr("cell 1 has a hanging node"));
    const std::string cracked = six_nodes + "7, 10, 0\n8, 10, 10\n" + left_cell + "2, 7, 3, 6, 8\n";
    EXPECT_THAT(Plugins(from_file(scratch.write("b.inp", cracked))).log.warnings(),
                ElementsAre(HasSubstr("touch at (10, 5)")));
    EXPECT_THAT(Plugins(from_file(scratch.write("c.inp", cracked + "*SURFACE, NAME=pier\n1, S2\n2, S4\n")))
                  .log.warnings(),
                IsEmpty());
  }

  TEST(Meshes, AbaqusKeywordsPlaceTheCells)
  {
    const Scratch scratch;
    scratch.write("more.inp", "2, 2, 3, 6, 5\n");
    scratch.write("nodes.inp", six_nodes.substr(6));
    const auto corners = [&](const std::string &text)
    {
      const Plugins model(from_file(scratch.write("a.inp", text)));
      EXPECT_THAT(model.log.warnings(), IsEmpty()) << text;
      const auto [lower, upper] = model.problem.context.extent;
      return std::vector{lower.x, lower.y, upper.x, upper.y};
    };
    const std::string square = six_nodes + left_cell,
                      part = "*Part, name=A\n" + square + "*End Part\n*Assembly\n";
    for (const auto &[text, expected] : std::vector<std::pair<std::string, std::vector<double>>>{
           {square + "*ELGEN\n1, 2, 1, 1\n", {0, 0, 20, 10}},
           {square + "*INCLUDE, INPUT=more.inp\n", {0, 0, 20, 10}},
           {"*NODE, INPUT=nodes.inp\n*Element,\n type=CPS4\n1, 1, 2,\n5, 4\n", {0, 0, 10, 10}},
           {"*NODE\n1\n3, 8\n11, , 4\n13, 8, 4\n21, , 6\n23, 8, 6\n*NGEN\n1, 3\n11, 13\n21, 23, 1\n"
            "*ELEMENT, TYPE=S4R\n1, 1, 2, 12, 11\n*EL GEN\n1, 2, , , 2, 10, 2\n",
            {0, 0, 8, 6}},
           {"*SYSTEM\n1000, 0, 0\n" + square, {1000, 0, 1010, 10}},
           {"*SYSTEM\n1000, 0, 0\n*SYSTEM\n" + square, {0, 0, 10, 10}},
           {"*SYSTEM\n5, 0, 0, 5, 1, 0\n" + square, {-5, 0, 5, 10}},
           {"*SYSTEM\n5, 0, 0, 5, 1, 0\n6, 0, 0\n" + square, {5, 0, 15, 10}},
           {"*NODE, SYSTEM=C\n1, 10, 0\n2, 20, 0\n5, 20, 90\n4, 10, 90\n" + left_cell, {0, 0, 20, 20}},
           {part +
              "*Instance, name=B, part=A\n100, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n*End Assembly\n"
              "*Step\n*Static\n1, 1\n*End Step\n",
            {-10, 100, 0, 110}}})
      EXPECT_LT(largest_difference(corners(text), expected), 1e-9) << text;

    for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
           {square + "*NCOPY, CHANGE NUMBER=10\n", "`*NCOPY` changes the mesh"},
           {square + "*INCLUDE, INPUT=a.inp\n", "twice"},
           {"*INCLUDE, INPUT=a.inp\n", "includes itself"},
           {square + "*ELGEN\n1, 99999, 1, 1, 99999, 1, 1\n", "one layer of 1 to"},
           {square + "*SURFACE, NAME=open\nsied, S1\n", "`sied` has not been defined"},
           {six_nodes + "*ELEMENT, TYPE=SC8R\n1, 1, 2, 5, 4, 1, 2, 5, 4\n", "solid"},
           {six_nodes + "*ELEMENT, TYPE=CPS8\n1, 1, 2, 5, 4\n", "too few nodes"},
           {"*SYSTEM\n0, 0, 0, 1, 0, 1\n" + square, "constant z"},
           {part + "*Instance, part=A\n*End Instance\n*Instance, part=A\n", "second instance"}})
      EXPECT_THAT(refusal(from_file(scratch.write("a.inp", text))), HasSubstr(cause));
    EXPECT_THAT(
      Plugins(from_file(scratch.write("a.inp", square + "*ELEMNT\n2, 2, 3, 6, 5\n"))).log.warnings(),
      ElementsAre(HasSubstr("a.inp:10: `*ELEMNT` is skipped")));
  }

  TEST(Meshes, AbaqusGroupsNameTheBoundaries)
  {
    const Scratch scratch;
    const auto lengths = [&](const std::string &line_set, const std::string &groups)
    {
      return boundary_lengths(scratch.write(
        "a.inp", six_nodes + "*ELEMENT, TYPE=T3D2" + line_set +
                   "\n11, 1, 4\n*ELEMENT, TYPE=T3D2\n12, 1, 2\n13, 2, 5\n14, 5, 4\n" + left_cell + groups));
    };
    const std::string all = "*ELSET, ELSET=all, GENERATE\n11, 14\n";
    EXPECT_EQ(lengths("", "*ELSET, ELSET=inlet\n11\n" + all), (Lengths{{"inlet", 10}, {"all", 30}}));
    EXPECT_EQ(lengths(", ELSET=inlet", all), (Lengths{{"inlet", 10}, {"all", 30}}));
    EXPECT_EQ(lengths(", ELSET=Line1", all), (Lengths{{"all", 40}}));
    EXPECT_EQ(lengths("", "*ELSET, ELSET=Open\n11\n*ELSET, ELSET=OPEN\n12\n"),
              (Lengths{{"Open", 20}, {"0", 20}}));
    EXPECT_EQ(lengths(", ELSET=Line1", "*ELSET, ELSET=sea\nline1, 12\n"), (Lengths{{"sea", 20}, {"0", 20}}));
    EXPECT_EQ(lengths("", "*SURFACE, NAME=\"the coast\"\n1,\n*SURFACE, NAME=sea\n13, SPOS\n1, S3\n"),
              (Lengths{{"the coast", 20}, {"sea", 20}}));
  }

  TEST(Meshes, GmshSectionsAreReadOrNamed)
  {
    const Scratch scratch;
    // Curve 6 is a part of curve 1, and curve 7 a cut that has the group of the surface.
    const auto partitioned = [&](const char *count)
    {
      return scratch.write(
        "a.msh",
        concat("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 5 \"sea\"\n$EndPhysicalNames\n"
               "$Entities\n0 1 1 0\n1 0 0 0 3 0 0 1 5 0\n1 0 0 0 3 1 0 1 5 "
               "0\n$EndEntities\n$PartitionedEntities\n",
               count,
               "\n0\n0 2 1 0\n6 1 1 1 1 0 0 0 3 0 0 1 5 0\n7 2 1 2 1 2 0 1 0 3 1 0 1 5 0\n2 2 1 1 1 0 0 0 3 "
               "1 0 1 5 0\n"
               "$EndPartitionedEntities\n$Nodes\n1 4 1 4\n2 2 0 4\n1\n2\n3\n4\n0 0 0\n3 0 0\n3 1 0\n0 1 "
               "0\n$EndNodes\n"
               "$Elements\n3 3 1 3\n1 6 1 1\n1 1 2\n1 7 1 1\n2 3 4\n2 2 3 1\n3 1 2 3 4\n$EndElements\n"));
    };
    EXPECT_EQ(boundary_lengths(partitioned("1")), (Lengths{{"sea", 3}, {"0", 5}}));
    EXPECT_THAT(Plugins(from_file(partitioned("2"))).log.warnings(),
                ElementsAre(HasSubstr("only 1 of the mesh's 2")));

    const std::string more =
      "$Comments\n$Nodes\n$EndComments\n$Periodic\n0\n$EndPeriodic\n$NodeData\n$EndNodeData\n";
    EXPECT_THAT(
      Plugins(from_file(scratch.write("b.msh", two_cells("3 2 1 1 2 3 6 5") + more))).log.warnings(),
      ElementsAre(HasSubstr("`$Periodic` is not followed"), HasSubstr("`$NodeData` is skipped")));
    EXPECT_THAT(refusal(from_file(scratch.write("c.msh", "DSAA\n2 2\n"))), HasSubstr("Surfer"));
  }

  TEST(PublishedMeshes, GmshAndAbaqusFilesLoadAndRun)
  {
    REQUIRE_PUBLISHED_DATA();
    for (const auto &[name, area] : {std::pair{"gmsh/dealii_circle.msh", 2.828427125},
                                     {"gmsh/euler-vortex.msh", 400.},
                                     {"gmsh/gridap_square.msh", 1.},
                                     {"abaqus/2d_test_abaqus.inp", 3.}})
      EXPECT_NEAR(area_of(from_file(published(concat("formats/", name)))), area, 1e-8) << name;
    const Outcome curved = run("", from_file(published("formats/abaqus/mesh_swe_channel_wiggles.inp")) +
                                     formula("Exact solution", "0", "0.3; 0.1") + Settings{"End time=0.05"});
    EXPECT_NEAR(curved.statistic("volume").front(), 17.9, 0.2);
    EXPECT_LT(curved.summary("error.max"), 1e-9);
    EXPECT_THAT(curved.out, HasSubstr("11340 nodes"));
  }
}
