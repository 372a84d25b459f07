#include <rswe/base/text.h>
#include <rswe/base/text_file.h>
#include <rswe/formats/netcdf.h>

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>

namespace rswe::formats
{
  namespace
  {
    using Name = std::array<char, NC_MAX_NAME + 1>;

    double product(const std::vector<std::size_t> &counts)
    {
      return std::accumulate(counts.begin(), counts.end(), 1.,
                             [](const double p, const std::size_t n) { return p * static_cast<double>(n); });
    }

    /// Works out how long a classic file must be, from the layout in the NetCDF User's Guide.
    struct ClassicLength
    {
      int file;

      static double padded(const double bytes) { return 4 * std::ceil(bytes / 4); }
      static double of_name(const Name &name)
      {
        return 4 + padded(static_cast<double>(std::strlen(name.data())));
      }

      double of_values(const nc_type type, const double count) const
      {
        std::size_t size = 0;
        nc_inq_type(file, type, nullptr, &size);
        return static_cast<double>(size) * count;
      }

      double of_attributes(const int variable) const
      {
        int count = 0;
        nc_inq_varnatts(file, variable, &count);
        double bytes = 8;
        for (int a = 0; a < count; ++a)
        {
          Name name = {};
          nc_type type = NC_NAT;
          std::size_t length = 0;
          nc_inq_attname(file, variable, a, name.data());
          nc_inq_att(file, variable, name.data(), &type, &length);
          bytes += of_name(name) + 8 + padded(of_values(type, static_cast<double>(length)));
        }
        return bytes;
      }

      double of_file(const std::vector<NetcdfFile::Variable> &variables, const int offset_size) const
      {
        double bytes = 24 + of_attributes(NC_GLOBAL);
        int n_dimensions = 0;
        nc_inq_ndims(file, &n_dimensions);
        Name name = {};
        for (int d = 0; d < n_dimensions; ++d)
          bytes += nc_inq_dimname(file, d, name.data()) == NC_NOERR ? of_name(name) + 4 : 0;
        for (const NetcdfFile::Variable &variable : variables)
        {
          nc_type type = NC_NAT;
          nc_inq_var(file, variable.id, name.data(), &type, nullptr, nullptr, nullptr);
          bytes += of_name(name) + 12 + 4 * static_cast<double>(variable.shape.size()) + offset_size +
                   of_attributes(variable.id) + of_values(type, product(variable.shape));
        }
        return bytes;
      }
    };
  }

  std::unique_lock<std::recursive_mutex> lock_netcdf()
  {
    static std::recursive_mutex mutex;
    return std::unique_lock(mutex);
  }

  bool is_netcdf(const std::string &path)
  {
    std::string start(4, ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), 4);
    return (starts_with(start, "CDF") && start[3] < 8) || start == "\x89HDF";
  }

  NetcdfFile::NetcdfFile(const std::string &path, const Origin &named_at) : name(path)
  {
    const std::uintmax_t bytes = require_file(path, named_at);
    if (!is_netcdf(path))
      throw InputError(named_at, "`" + path + "` is not a NetCDF file",
                       "Check the name. GRIB and zipped downloads must be converted first.");
    const auto lock = lock_netcdf();
    check(nc_open(path.c_str(), NC_NOWRITE, &id));
    try
    {
      list_variables();
      refuse_truncated(bytes);
    }
    catch (...)
    {
      nc_close(id);
      throw;
    }
  }

  NetcdfFile::~NetcdfFile()
  {
    const auto lock = lock_netcdf();
    nc_close(id);
  }

  void NetcdfFile::check(const int status) const
  {
    if (status != NC_NOERR)
      throw InputError({name}, concat("the file cannot be read (", nc_strerror(status), ')'),
                       "It may be damaged or truncated: fetch it again.");
  }

  void NetcdfFile::list_variables()
  {
    int count = 0;
    check(nc_inq_nvars(id, &count));
    for (int v = 0; v < count; ++v)
    {
      Name text = {};
      nc_type type = NC_NAT;
      int rank = 0;
      check(nc_inq_var(id, v, text.data(), &type, &rank, nullptr, nullptr));
      std::vector<int> dimensions(rank);
      check(nc_inq_vardimid(id, v, dimensions.data()));
      Variable &variable =
        listed.emplace_back(Variable{v, text.data(), {}, {}, type != NC_CHAR && type < NC_STRING});
      for (const int dimension : dimensions)
      {
        check(nc_inq_dim(id, dimension, text.data(), &variable.shape.emplace_back()));
        variable.dimensions.emplace_back(text.data());
      }
    }
  }

  void NetcdfFile::refuse_truncated(const std::uintmax_t bytes) const
  {
    // HDF5 notices by itself, but netCDF-C reads zeros past the end of a classic file.
    int format = 0;
    check(nc_inq_format(id, &format));
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
      return;
    if (const double needed = ClassicLength{id}.of_file(listed, format == NC_FORMAT_CLASSIC ? 4 : 8);
        needed > static_cast<double>(bytes))
      throw InputError({name},
                       concat("the file is truncated: it has ", bytes, " bytes, and its header announces ",
                              to_exact_string(needed)),
                       "Fetch it again.");
  }

  const NetcdfFile::Variable *NetcdfFile::find(const std::string &variable) const
  {
    const auto found =
      std::find_if(listed.begin(), listed.end(), [&](const Variable &v) { return v.name == variable; });
    return found != listed.end() ? &*found : nullptr;
  }

  std::string NetcdfFile::text_attribute(const int variable, const char *attribute) const
  {
    const auto lock = lock_netcdf();
    nc_type type = NC_NAT;
    std::size_t length = 0;
    nc_inq_att(id, variable, attribute, &type, &length);
    std::string text;
    if (type == NC_CHAR)
    {
      text.resize(length);
      check(nc_get_att_text(id, variable, attribute, text.data()));
    }
    else if (char *first = nullptr; type == NC_STRING && length == 1 &&
                                    nc_get_att_string(id, variable, attribute, &first) == NC_NOERR &&
                                    first != nullptr)
    {
      text = first;
      nc_free_string(1, &first);
    }
    return std::string(trim(text.substr(0, text.find('\0'))));
  }

  std::vector<double> NetcdfFile::number_attribute(const int variable, const char *attribute) const
  {
    const auto lock = lock_netcdf();
    std::size_t length = 0;
    nc_inq_attlen(id, variable, attribute, &length);
    std::vector<double> values(length);
    return length > 0 && nc_get_att_double(id, variable, attribute, values.data()) == NC_NOERR
             ? values
             : std::vector<double>();
  }

  std::vector<double> NetcdfFile::missing_values(const Variable &variable) const
  {
    nc_type type = NC_NAT;
    check(nc_inq_vartype(id, variable.id, &type));
    std::vector<double> marks = number_attribute(variable.id, "_FillValue");
    if (marks.empty())
      marks.push_back(type == NC_SHORT   ? NC_FILL_SHORT
                      : type == NC_INT   ? NC_FILL_INT
                      : type == NC_FLOAT ? NC_FILL_FLOAT
                                         : NC_FILL_DOUBLE);
    for (const double mark : number_attribute(variable.id, "missing_value"))
      marks.push_back(type == NC_FLOAT ? static_cast<float>(mark) : mark);
    return marks;
  }

  std::vector<double> NetcdfFile::read(const Variable &variable, const std::vector<std::size_t> &start,
                                       const std::vector<std::size_t> &count) const
  {
    constexpr double most_values = 2e8;
    if (product(count) > most_values)
      throw InputError({name},
                       concat("the variable `", excerpt(variable.name), "` has ", product(count),
                              " values, and the limit is ", most_values),
                       "Check that it is the right file.");
    std::vector<double> values(static_cast<std::size_t>(product(count)));

    auto lock = lock_netcdf();
    check(values.empty() ? NC_NOERR
                         : nc_get_vara_double(id, variable.id, start.data(), count.data(), values.data()));
    const std::vector<double> marks = missing_values(variable),
                              scale = number_attribute(variable.id, "scale_factor"),
                              offset = number_attribute(variable.id, "add_offset");
    nc_type type = NC_NAT;
    check(nc_inq_vartype(id, variable.id, &type));
    const double wrap = to_lower(text_attribute(variable.id, "_Unsigned")) != "true" ? 0
                        : type == NC_BYTE                                            ? 256
                        : type == NC_SHORT                                           ? 65536
                                                                                     : 0;
    lock.unlock();

    const double factor = scale.empty() ? 1 : scale.front(), shift = offset.empty() ? 0 : offset.front();
    for (double &value : values)
      value = !std::isfinite(value) || std::find(marks.begin(), marks.end(), value) != marks.end()
                ? NAN
                : factor * (value < 0 ? value + wrap : value) + shift;
    return values;
  }

  std::vector<double> NetcdfFile::read(const Variable &variable) const
  {
    return read(variable, std::vector<std::size_t>(variable.shape.size()), variable.shape);
  }

  char NetcdfFile::read_character(const Variable &variable) const
  {
    const auto lock = lock_netcdf();
    char first = 0;
    check(
      nc_get_var1_text(id, variable.id, std::vector<std::size_t>(variable.shape.size() + 1).data(), &first));
    return first;
  }
}
