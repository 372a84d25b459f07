#pragma once

#include <rswe/output/snapshot.h>

#include <iosfwd>

namespace rswe::output
{
  /// Where the nodes of a sheet are drawn, and which cells are.
  struct Drawing
  {
    Drawing(const mesh::Domain &domain, const Sheet &sheet, bool as_map);

    struct Point
    {
      /// The node's place in the sheet.
      int node;
      std::array<float, 3> position;
      /// e^q and e^r, which turn covariant components into a vector in the picture.
      std::array<std::array<float, 3>, 2> duals;
    };

    int width;
    int height;
    /// The nodes that belong to a cell.
    std::vector<Point> points;
    /// For each node, its place in `points` or -1.
    std::vector<int> point_of_node;
    /// For each node, whether the cell that starts there is drawn.
    std::vector<bool> has_cell;
    std::size_t n_cells = 0;
  };

  struct PointField
  {
    std::string name;
    int n_components = 1;
  };

  /// What goes into a VTU file.
  struct Picture
  {
    std::vector<PointField> fields;
    std::size_t n_sheets = 0;
    std::function<std::shared_ptr<const Drawing>(std::size_t sheet)> drawing;
    /// Writes the components of one field, point by point.
    std::function<void(std::size_t sheet, const Drawing &drawing, std::size_t field, float *values)> evaluate;
  };

  /// `size` by `size` cells, with their points row by row.
  struct Square
  {
    int size = 0;
    std::vector<std::array<float, 3>> positions;
  };

  /// @name Through deal.II, compressed. A file is the header, one or more pieces, and the footer.
  /// @{
  void write_vtu_header(std::ostream &file);
  std::string vtu_piece(const std::vector<Square> &squares);
  void write_vtu_footer(std::ostream &file);
  /// @}

  /// A whole file in VTK's raw appended form, which deal.II cannot write and which costs little more than the
  /// disk.
  void write_raw_vtu(std::ostream &file, const Picture &picture);

  /// For a file without cells. ParaView fails on one without pieces, and complains of deal.II's empty piece.
  void write_empty_piece(std::ostream &file, const std::vector<PointField> &fields);

  void write_pvtu(std::ostream &file, const std::vector<PointField> &fields,
                  const std::vector<std::string> &pieces);
  void write_pvd(std::ostream &file, const std::vector<std::pair<double, std::string>> &times_and_files);
}
