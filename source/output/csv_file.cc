#include <rswe/base/files.h>
#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/output/csv_file.h>

#include <boost/algorithm/string/replace.hpp>

namespace rswe::output
{
  std::string csv_line(const std::vector<std::string> &texts)
  {
    std::vector<std::string> fields;
    for (std::string text : texts)
    {
      if (!text.empty() && contains("=+-@", text.substr(0, 1)) && !to_number(text))
        text.insert(0, "'");
      fields.push_back(text.find_first_of(",\"\n\r") == std::string::npos
                         ? text
                         : '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"');
    }
    return join(fields, ",") + '\n';
  }

  std::string csv_line(const std::vector<double> &values)
  {
    std::string line;
    for (const double value : values)
    {
      // A count of 100000 must not become 1e+05.
      const bool is_whole = value == std::floor(value) && std::abs(value) < 1e15;
      line.append(is_whole ? std::to_string(std::llround(value)) : to_exact_string(value)).push_back(',');
    }
    line.back() = '\n';
    return line;
  }

  CsvFile::CsvFile(Folder &folder, const std::string &name, const std::vector<std::string> &columns,
                   const Memory *saved)
    : name(name), path(folder.path(name))
  {
    parallel::on_root(
      [&]
      {
        folder.claim(name);
        if (saved != nullptr && saved->count(name) > 0)
          return reopen(csv_line(columns), *saved);
        file.open(path, std::ios::binary);
        file << csv_line(columns);
      });
    flush();
  }

  void CsvFile::reopen(const std::string &header, const Memory &saved)
  {
    const auto length = static_cast<std::uintmax_t>(saved.at(name).at(0));
    std::error_code error;
    if (std::filesystem::file_size(path, error) < length || error)
      throw InputError({path.string()}, "rows that the checkpoint counts on are missing",
                       "Put the file back, or start again without --resume.");
    if (std::string first_line; !std::getline(std::ifstream(path), first_line) || first_line + '\n' != header)
      throw InputError({path.string()}, "its columns are not those of this case",
                       "Resume with the same gauges, or start again without --resume.");
    std::filesystem::resize_file(path, length, error);
    file.open(path, std::ios::binary | std::ios::app);
  }

  void CsvFile::add_row(const std::vector<double> &values)
  {
    if (parallel::is_root() && file && !(file << csv_line(values)))
      failure_reason = errno;
    constexpr std::size_t values_between_flushes = 4096;
    if ((unflushed_values += values.size()) >= values_between_flushes)
      flush();
  }

  void CsvFile::flush()
  {
    unflushed_values = 0;
    parallel::on_root(
      [&]
      {
        errno = failure_reason != 0 ? failure_reason : errno;
        if (!file.flush())
          throw write_error(path);
      });
  }

  void CsvFile::save(Memory &memory)
  {
    flush();
    parallel::on_root(
      [&]
      {
        sync_to_disk(path);
        memory[name] = {static_cast<double>(std::filesystem::file_size(path))};
      });
  }
}
