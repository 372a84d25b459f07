#include "support/model.h"

namespace rswe::test
{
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

  TEST(PublishedMeshes, RomsGridsBringDepthMaskAndRotation)
  {
    REQUIRE_PUBLISHED_DATA();
    for (const auto &[name, wet, i, j, x, depth, f] :
         {std::tuple{"croco_grd.nc", 1411, 21, 22, 15., 2423.358995, -7.730328848e-05},
          {"test_head_curv_grd.nc", 1624, 29, 14, 25163.722, 20., 2.626121261e-07},
          {"wc13_grd.nc", 2033, 28, 27, -124.6666667, 824.5855683, 9.153094061e-05}})
    {
      const Settings settings = {"Mesh/Type=file", "Mesh/File=" + published(concat("formats/roms/", name)),
                                 "Boundary default/Type=riemann", "Output/Interval=0", "End time=3600"};
      const Discrete model(settings);
      const scheme::Patch &patch = *model.grid.patches.at(0);
      EXPECT_EQ(model.grid.n_wet, wet);
      EXPECT_NEAR(patch.coordinates(i, j).x, x, 1e-6);
      EXPECT_NEAR(patch.rest_depth(i, j), depth, 1e-6);
      EXPECT_NEAR(patch.coriolis(i, j), f, 1e-13);
      EXPECT_LT(run("", settings + formula("Exact solution", "0.5", "0; 0")).summary("error.max"), 1e-13);
    }
  }
}
