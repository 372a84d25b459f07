#pragma once

#include <rswe/base/text_file.h>
#include <rswe/formats/dialect.h>
#include <rswe/formats/units.h>

#include <deque>

namespace rswe::formats
{
  /// Reads a table of text row by row, as programs and spreadsheets save it: with titles, a header and units,
  /// or without.
  class Table
  {
  public:
    static constexpr std::uintmax_t largest_file = 256 * TextFile::mebibyte;

    struct Column
    {
      /// As in the header; empty if there is none.
      std::string heading;
      /// The heading in lower case, without its unit.
      std::string name;
      std::string unit;
    };

    Table(const std::string &path, const Origin &named_at, std::uintmax_t size_limit = largest_file);

    /// Moves to the next row. Returns false after the last.
    bool next_row();

    /// @name The present row, which before the first call of next_row() is the first
    /// @{
    const std::string &text(std::size_t column) const;
    double number(std::size_t column) const;
    /// Nothing for a mark such as `-` or `NaN`.
    std::optional<double> optional_number(std::size_t column) const;
    const Origin &origin() const { return row_origin; }
    /// @}

    const std::vector<Column> &columns() const { return known_columns; }
    bool has_header() const
    {
      return !known_columns.front().heading.empty() || !known_columns.back().heading.empty();
    }

    /// The lines above the rows, without the header.
    const std::vector<std::string> &titles() const { return title_lines; }

    /// The column with one of these names, which are separated by `|`.
    std::optional<std::size_t> find(const std::string &names) const;

    /// The same, or else the column of this number from 1. Throws with the list of columns.
    std::size_t require(const std::string &names, const Origin &asked_at) const;

    /// What turns the column into SI. Throws if its unit is of another quantity.
    double factor(std::size_t column, Quantity quantity) const;

  private:
    /// Its place among the title lines, for rows with @p filled fields up to the last that is not empty.
    std::optional<std::size_t> find_header(std::size_t filled) const;
    void read_header();
    std::vector<std::string> split_header(std::string_view line) const;
    bool read_line(std::string &line);

    TextFile file;
    /// Lines that were read ahead, with their numbers.
    std::deque<std::pair<std::string, unsigned int>> sample;
    Dialect dialect;
    std::vector<std::string> title_lines;
    std::vector<Column> known_columns;
    std::vector<std::string> fields;
    Origin row_origin;
    bool is_before_first_row = true;
  };
}
