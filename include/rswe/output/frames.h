#pragma once

#include <rswe/output/vtu_pieces.h>

#include <filesystem>

namespace rswe::output
{
  /// Turns the state into the point fields of a VTU file.
  class FrameWriter
  {
  public:
    /// Without a @p compression the files are raw.
    FrameWriter(const scheme::Grid &grid, std::optional<Compression> compression, bool as_map);

    /// Collective. The halos must be up to date.
    void take();

    /// Writes what was taken last. It may run beside the time stepping.
    void write(const std::filesystem::path &path);

    static const std::vector<PointField> &fields();

  private:
    std::shared_ptr<const Drawing> drawing(std::size_t sheet);
    void evaluate(const Sheet &sheet, const Drawing &drawing, std::size_t field, float *values) const;

    const scheme::Grid &grid;
    bool as_map;
    std::vector<Sheet> sheets;
    /// Kept from frame to frame, unless the mesh is so large that the memory matters more than the time.
    std::vector<std::shared_ptr<const Drawing>> drawings;
    /// Not for raw files.
    std::optional<PieceWriter> pieces;
  };
}
