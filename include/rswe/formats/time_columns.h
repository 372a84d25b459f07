#pragma once

#include <rswe/base/calendar.h>
#include <rswe/base/parameters.h>
#include <rswe/formats/table.h>

namespace rswe::formats
{
  /// Which columns of a table hold the time, and how they turn into model time.
  class TimeColumns
  {
  public:
    static void declare_parameters(Section &section);

    /// Looks at the header and the first row. Dates need a @p start_date.
    TimeColumns(const Table &table, const Section &section, std::optional<double> start_date);

    /// Of the table's present row.
    double time(const Table &table) const;

    bool includes(const std::size_t column) const { return column >= first && column < first + count; }
    std::size_t first_value_column() const { return values; }

    /// Whether year, month, day, hour and minute each have a column.
    bool is_split() const { return kind == Kind::split; }

  private:
    enum class Kind
    {
      number,
      date,
      split
    };

    std::string date_text(const Table &table) const;
    void find_date_order(const Table &table);

    Kind kind = Kind::number;
    std::size_t first = 0;
    std::size_t count = 1;
    std::size_t values = 1;
    DateOrder order = DateOrder::unknown;
    /// The model time is factor times what is read, less the shift.
    double factor = 1;
    double shift = 0;
  };
}
