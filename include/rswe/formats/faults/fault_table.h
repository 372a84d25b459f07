#pragma once

#include <rswe/formats/faults/fault_format.h>

namespace rswe::formats
{
  /// Reads a table with a row for each fault. If the headings have one of the @p name_columns, which `|`
  /// separates, the faults take their names from it.
  FaultModel read_fault_table(const FaultRequest &request, const std::string &name_columns = "");

  /// Whether the file is a table of SIFT's unit sources.
  bool holds_unit_sources(const FileStart &file);

  /// The faults as CSV in SI units, which reads back with the same bits. Two further columns state their
  /// Fault::Reference, so that no `Position is` of the reader can move them.
  std::string fault_table_text(const FaultModel &model);
}
