#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/input/formula_text.h>
#include <rswe/restart/physics.h>

#include <zlib.h>

#include <algorithm>
#include <filesystem>
#include <iomanip>

namespace rswe::restart
{
  namespace
  {
    constexpr const char *start_again = "Resume with the same physics, or start again without --resume.";

    /// It decides where data in longitude and latitude acts. It is stored only if it is set.
    constexpr const char *coordinate_system = "Mesh/Coordinate system";

    std::string section_of(const std::string &path)
    {
      const std::size_t slash = path.rfind('/');
      return slash == std::string::npos ? "" : path.substr(0, slash + 1);
    }

    bool is_physics(const std::string &path, const bool with_exact_solution)
    {
      // The fingerprint covers a nested grid's mesh and bed.
      if (const std::string entry = path.substr(section_of(path).size()); starts_with(path, "Grid "))
        return entry == "Feedback" || entry == "Parent" || entry == "Flooding" || entry == "Order";
      if (const std::string entry = path.substr(section_of(path).size()); starts_with(path, "Tracer "))
        return entry != "Initial" && entry != "Exact";
      return starts_with(path, "Equations/") || starts_with(path, "Boundary") ||
             starts_with(path, "Forcing") || starts_with(path, "Start ") || path == "Discretization/Order" ||
             path == "Exact solution/Type" || (with_exact_solution && starts_with(path, "Exact solution/"));
    }

    /// Files are compared by their content, the checkpoint's fingerprint covers f, and the two depths belong
    /// to the discretisation.
    bool may_change(const std::string &path)
    {
      const std::string entry = path.substr(section_of(path).size());
      return entry == "File" || entry == "Track" || entry == "Forecast" || entry == "Until" ||
             entry == "Allow ill-posed" || entry == "Coriolis" || entry == "Dry depth" ||
             entry == "Wind fade depth";
    }

    /**
     * The @p length, and the CRC-32 of the file's first so many bytes. Beyond 64 MiB, that many are sampled.
     * One of very many files, whose number is @p n_files, gets a smaller sample.
     */
    std::string digest(const std::string &path, const std::uintmax_t length, const std::size_t n_files)
    {
      constexpr std::uintmax_t stretch = 1 << 16, stretches_for_all = 4096;
      const std::uintmax_t most_stretches = std::clamp<std::uintmax_t>(stretches_for_all / n_files, 8, 1024);
      const std::uintmax_t stride = std::max(stretch, length / most_stretches);
      std::ifstream file(path, std::ios::binary);
      std::vector<char> bytes(stretch);
      uLong crc = 0;
      for (std::uintmax_t first = 0; first < length; first += stride)
      {
        file.seekg(static_cast<std::streamoff>(first))
          .read(bytes.data(), static_cast<std::streamsize>(std::min(stretch, length - first)));
        crc = crc32(crc, reinterpret_cast<const Bytef *>(bytes.data()), static_cast<uInt>(file.gcount()));
      }
      return concat(length, ':', crc);
    }

    /// The digests of whole files, separated by blanks.
    std::string digests(const std::vector<std::string> &files)
    {
      std::vector<std::string> all;
      all.reserve(files.size());
      for (const std::string &file : files)
        all.push_back(digest(file, std::filesystem::file_size(file), files.size()));
      return join(all, " ");
    }

    /// Whether the files still begin with all that they held when their @p earlier digests were taken.
    bool have_only_grown(const std::vector<std::string> &files, const std::string &earlier)
    {
      const std::vector<std::string_view> known = words(earlier);
      return known.size() <= files.size() &&
             std::equal(known.begin(), known.end(), files.begin(),
                        [&](const std::string_view was, const std::string &file)
                        { return digest(file, std::stoull(std::string(was)), known.size()) == was; });
    }
  }

  std::map<std::string, std::string> parse_lines(const std::string &text)
  {
    std::map<std::string, std::string> values;
    for (const std::string_view line : words(text, "\n"))
      if (const std::size_t equals = line.find(" = "); equals != std::string_view::npos)
        values.emplace(line.substr(0, equals), line.substr(equals + 3));
    return values;
  }

  Physics::Physics(const Section &root, const bool drives_boundaries, const bool moves_ground)
    : root(root), moves_ground(moves_ground), entries(root.all_entries())
  {
    const auto counts = [&](const std::string &path)
    { return is_physics(path, drives_boundaries) || (moves_ground && starts_with(path, "Initial state/")); };
    std::map<std::string, std::string> chosen;
    for (const auto &[path, entry] : entries)
      if ((counts(path) && !may_change(path) && entry.files.empty()) ||
          (path == coordinate_system && !entry.is_default && entry.files.empty()))
      {
        chosen[path] = entry.value;
        for (const std::string &name : names_in(entry.value))
          if (const auto constant = root.constants().find(name); constant != root.constants().end())
            chosen["Constants/" + name] = concat(std::setprecision(12), constant->second);
      }
    for (const auto &[path, value] : chosen)
      entry_lines += concat(path, " = ", value, '\n');

    parallel::on_root(
      [&]
      {
        for (const auto &[path, entry] : entries)
          if (!entry.files.empty() && (is_physics(path, drives_boundaries) ||
                                       starts_with(path, "Initial state/") || path == coordinate_system))
            file_lines += concat(path, " = ", digests(entry.files), '\n');
      });
    const std::vector<char> of_root = parallel::all_gather<char>({file_lines.begin(), file_lines.end()});
    file_lines.assign(of_root.begin(), of_root.end());
  }

  void Physics::compare(const Stored &earlier, const Origin &checkpoint) const
  {
    compare_entries(earlier, checkpoint);
    if (earlier.files)
      parallel::on_root([&] { compare_files(*earlier.files, checkpoint); });
  }

  void Physics::compare_entries(const Stored &earlier, const Origin &checkpoint) const
  {
    const std::map<std::string, std::string> then = parse_lines(earlier.entries),
                                             now = parse_lines(entry_lines);
    for (const auto &[path, value] : now)
    {
      if (then.count(path) > 0 || entries.count(path) == 0 ||
          (!earlier.files && starts_with(path, "Exact solution/") && path != "Exact solution/Type"))
        continue;
      // A later release may add an entry to a section, but its default keeps what the section did.
      const std::string section = section_of(path);
      const auto sibling = then.lower_bound(section);
      if (path != coordinate_system && (sibling == then.end() || !starts_with(sibling->first, section)))
        throw InputError(checkpoint,
                         "the checkpoint is of a case without the section `" +
                           excerpt(section.substr(0, section.size() - 1), 200) + "`",
                         start_again);
      if (!entries.at(path).is_default)
        throw InputError(checkpoint,
                         "the checkpoint is of a case without `" + excerpt(concat(path, " = ", value), 200) +
                           "`",
                         start_again);
    }

    for (const auto &[path, value] : then)
    {
      // Format 1 has a line that is no entry, and the paths of the files that plugins name.
      if (path == "Number of forcings" || (entries.count(path) > 0 && !entries.at(path).files.empty()))
        continue;
      if (const auto found = now.find(path); found == now.end() || found->second != value)
        throw InputError(
          checkpoint, "the checkpoint is of a case with `" + excerpt(concat(path, " = ", value), 200) + "`",
          start_again);
    }
  }

  void Physics::compare_files(const std::string &earlier, const Origin &checkpoint) const
  {
    const std::map<std::string, std::string> then = parse_lines(earlier);
    for (const auto &[path, present] : parse_lines(file_lines))
    {
      const std::string was = then.count(path) > 0 ? then.at(path) : "";
      if (was == present)
        continue;
      const std::vector<std::string> &files = entries.at(path).files;
      const std::string change =
        concat('`', excerpt(join(files, ", "), 300), "` (", path, ") is not what the checkpoint's run read");

      // A record in time may give way to the next forecast. These hold for all times, so
      // others are other physics.
      if (const auto type = entries.find(section_of(path) + "Type");
          !starts_with(path, "Initial state/") && type != entries.end() &&
          (is_among("tide file manning", type->second.value) || contains(type->second.value, " drag") ||
           path == coordinate_system))
        throw InputError(checkpoint, change, start_again);
      if (moves_ground && starts_with(path, "Initial state/"))
        throw InputError(checkpoint, change, start_again);
      if (was.empty() || !have_only_grown(files, was))
        root.log().warn(checkpoint.prefix() + "the file has changed: " + change +
                        ". The run goes on with the new one.");
    }
  }
}
