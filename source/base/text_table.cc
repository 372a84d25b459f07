#include <rswe/base/text.h>
#include <rswe/base/text_table.h>

namespace rswe
{
  std::string align_columns(const std::vector<std::vector<std::string>> &rows)
  {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string> &row : rows)
    {
      widths.resize(std::max(widths.size(), row.size()));
      for (std::size_t c = 0; c < row.size(); ++c)
        widths[c] = std::max(widths[c], row[c].size());
    }

    std::vector<std::string> lines;
    for (const std::vector<std::string> &row : rows)
    {
      std::string &line = lines.emplace_back();
      for (std::size_t c = 0; c < row.size(); ++c)
        line.append(row[c]).append(c + 1 < row.size() ? widths[c] + 2 - row[c].size() : 0, ' ');
    }
    return join(lines, "\n");
  }
}
