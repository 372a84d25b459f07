#pragma once

/// @file
/// Tells a Simulation which case to run.

#include <rswe/mesh/coarse_mesh.h>

#include <optional>
#include <string>
#include <vector>

namespace rswe
{
  /// Says which case to run, and how. All ranks must give the same.
  struct Options
  {
    /// Names a parameter file. It may be empty if the overrides say everything.
    std::string file = {};
    /// Sets entries over those of the file, as `--set` does. Each is written `Section/Entry=value`.
    std::vector<std::string> overrides = {};
    /// Holds a program's own triangulation, in place of the `Type` of the section `Mesh`. Each active cell
    /// becomes a block.
    std::optional<mesh::CoarseMesh> mesh = {};
    /// Says whether to carry on from the checkpoint in the output directory.
    bool resume = false;
    /// Without this no observer is called, and there is no output directory.
    bool writes_output = true;
  };
}
