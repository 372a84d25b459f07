#pragma once

#include <string>
#include <vector>

namespace rswe
{
  /// Rows of cells as lines, each column as wide as its widest cell.
  std::string align_columns(const std::vector<std::vector<std::string>> &rows);
}
