#include <rswe/base/text.h>
#include <rswe/formats/netcdf/cf_writer.h>
#include <rswe/formats/netcdf/netcdf_file.h>
#include <rswe/inversion/response_file.h>

#include <boost/crc.hpp>

namespace rswe::inversion
{
  namespace
  {
    using formats::Fault;
    using formats::NetcdfFile;
    using Type = formats::NetcdfWriter::Type;

    constexpr const char *version_attribute = "rswe_responses_format",
                         *signature_attribute = "rswe_sea_signature", *ground_attribute = "rswe_ground",
                         *checksum_variable = "checksum";

    /// A variable with a value for each subfault.
    struct FaultColumn
    {
      const char *name;
      const char *units;
      double (*of)(const Fault &);
    };

    constexpr std::array<FaultColumn, 10> fault_columns = {
      {{"fault_x", "", [](const Fault &fault) { return fault.position.x; }},
       {"fault_y", "", [](const Fault &fault) { return fault.position.y; }},
       {"depth", "m", [](const Fault &fault) { return fault.depth; }},
       {"length", "m", [](const Fault &fault) { return fault.length; }},
       {"width", "m", [](const Fault &fault) { return fault.width; }},
       {"strike", "degree", [](const Fault &fault) { return fault.strike; }},
       {"dip", "degree", [](const Fault &fault) { return fault.dip; }},
       {"rake", "degree", [](const Fault &fault) { return fault.rake; }},
       {"reference_of_position", "1", [](const Fault &fault) { return fault.reference.of_position; }},
       {"reference_of_depth", "1", [](const Fault &fault) { return fault.reference.of_depth; }}}};

    std::vector<double> values_of(const FaultColumn &column, const Subfaults &subfaults)
    {
      std::vector<double> values(subfaults.size());
      std::transform(subfaults.model.faults.begin(), subfaults.model.faults.end(), values.begin(), column.of);
      return values;
    }

    bool agree_to_round_off(const std::vector<double> &a, const std::vector<double> &b)
    {
      return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                        [](const double x, const double y)
                        { return std::abs(x - y) <= 1e-11 * std::max(std::abs(x), 1.); });
    }

    /// The CRC-32 of the little-endian bytes of the times, and then of a gauge's values.
    double checksum_of(const std::vector<double> &times, const std::vector<double> &values)
    {
      boost::crc_32_type crc;
      for (const std::vector<double> *numbers : {&times, &values})
        crc.process_bytes(numbers->data(), numbers->size() * sizeof(double));
      return crc.checksum();
    }

    const NetcdfFile::Variable &variable_of(const NetcdfFile &file, const char *name)
    {
      const NetcdfFile::Variable *found = file.find(name);
      if (found == nullptr)
        throw InputError({file.path()}, concat("it has no variable `", name, '`'),
                         "Make it anew with `rswe respond`.");
      return *found;
    }
  }

  ResponseFile::ResponseFile(AdjointCase &adjoint)
    : path(std::filesystem::path(adjoint.setup.output_directory) / name),
      adjoint(adjoint),
      signature(*adjoint.level)
  {
  }

  bool ResponseFile::exists() const
  {
    std::error_code ignored;
    return parallel::max(parallel::is_root() && std::filesystem::exists(path, ignored) ? 1 : 0) > 0;
  }

  void ResponseFile::write(const Responses &responses) const
  {
    const std::size_t n_gauges = responses.gauges.size(), n_times = responses.times.size(),
                      n_sources = responses.n_sources;
    std::size_t longest = 0;
    for (const Responses::Gauge &gauge : responses.gauges)
      longest = std::max(longest, gauge.name.size());

    formats::CfWriter writer(path, adjoint.setup.problem.context);
    constexpr int global = formats::CfWriter::global;
    writer.set_attribute(global, version_attribute, {format_version}, Type::integer);
    writer.set_attribute(global, signature_attribute, signature.sums, Type::double_precision);
    writer.set_attribute(global, ground_attribute, adjoint.settings->subfaults.ground,
                         Type::double_precision);
    writer.set_attribute(global, "rswe_end_time", {adjoint.setup.problem.context.end_time},
                         Type::double_precision);
    writer.set_attribute(global, "rswe_start_time", {adjoint.setup.problem.context.start_time},
                         Type::double_precision);
    const int gauge = writer.add_dimension("gauge", n_gauges), time = writer.add_dimension("time", n_times),
              source = writer.add_dimension("source", n_sources);
    const auto add = [&](const formats::FieldLabel &label, const std::vector<int> &dimensions)
    { return writer.add_variable(label, Type::double_precision, dimensions); };

    const int times = writer.add_time(time);
    const int names = writer.add_variable({"gauge_name", "name of the gauge"}, Type::text,
                                          {gauge, writer.add_dimension("name_length", longest)});
    writer.set_attribute(names, "_Encoding", "utf-8");
    const int x = add({"gauge_x", "x or longitude of the gauge"}, {gauge}),
              y = add({"gauge_y", "y or latitude of the gauge"}, {gauge}),
              checksums = add({checksum_variable, "CRC-32 of the times and the gauge's responses"}, {gauge});
    std::array<int, fault_columns.size()> columns = {};
    for (std::size_t c = 0; c < columns.size(); ++c)
      columns[c] = add({fault_columns[c].name, "", fault_columns[c].units}, {source});
    const int values =
      add({"response", "elevation at the gauge for a metre of slip", "1"}, {gauge, time, source});
    writer.end_definitions();

    writer.write(times, {0}, {n_times}, responses.times);
    for (std::size_t c = 0; c < columns.size(); ++c)
      writer.write(columns[c], {0}, {n_sources}, values_of(fault_columns[c], adjoint.settings->subfaults));
    for (std::size_t g = 0; g < n_gauges; ++g)
    {
      const Responses::Gauge &own = responses.gauges[g];
      writer.write(names, {g, 0}, {1, longest}, own.name + std::string(longest - own.name.size(), '\0'));
      writer.write(x, {g}, {1}, std::vector{own.place.x});
      writer.write(y, {g}, {1}, std::vector{own.place.y});
      writer.write(checksums, {g}, {1}, std::vector{checksum_of(responses.times, own.values)});
      writer.write(values, {g, 0, 0}, {1, n_times, n_sources}, own.values);
    }
    writer.publish();
  }

  void ResponseFile::refuse(const std::string &cause) const
  {
    throw InputError({path.string()}, cause,
                     "Make them anew with `rswe respond`, or choose another folder with --output.");
  }

  void ResponseFile::require_same_case(const NetcdfFile &file) const
  {
    const auto attribute = [&](const char *key) { return file.number_attribute(NetcdfFile::global, key); };
    const std::vector<double> version = attribute(version_attribute);
    if (version.size() != 1)
      refuse("this file holds no responses");
    if (version.front() != format_version)
      throw InputError(
        {path.string()},
        concat("the responses have the format ", version.front(), ", and this rswe knows ", format_version),
        "Use the release that wrote them, or make them anew with `rswe respond`.");

    const std::string other = "these responses are of another case: ";
    if (!signature.matches(attribute(signature_attribute)))
      refuse(other + "the mesh, the bed, the equations, the order, the boundaries or the damping differ");
    const Subfaults &subfaults = adjoint.settings->subfaults;
    for (const FaultColumn &column : fault_columns)
      if (const std::vector<double> stored = file.read(variable_of(file, column.name));
          stored.size() != subfaults.size())
        refuse(concat(other, "they have ", stored.size(), " subfaults, and this has ", subfaults.size()));
      else if (!agree_to_round_off(stored, values_of(column, subfaults)))
        refuse(concat(other, "the subfaults differ in their `", column.name, '`'));
    if (!agree_to_round_off(attribute(ground_attribute), subfaults.ground))
      refuse(other + "the Poisson ratio or the horizontal motion differs");

    const Context &context = adjoint.setup.problem.context;
    if (!agree_to_round_off(attribute("rswe_start_time"), {context.start_time}))
      refuse(other + "they start at another time");
    if (const std::vector<double> end = attribute("rswe_end_time");
        end.size() != 1 || !(end.front() >= context.end_time))
      refuse(concat(other, "they end before t = ", context.end_time));
  }

  Responses ResponseFile::read(const std::vector<std::size_t> &gauges) const
  {
    const NetcdfFile file = [&]
    {
      try
      {
        return NetcdfFile(path.string(), {path.string()});
      }
      catch (const InputError &)
      {
        // The reader's own remedies are for files that were downloaded.
        refuse("the file cannot be read: it is truncated, damaged or no NetCDF");
      }
    }();
    require_same_case(file);

    Responses responses;
    responses.n_sources = adjoint.settings->subfaults.size();
    const std::vector<double> times = file.read(variable_of(file, "time")),
                              x = file.read(variable_of(file, "gauge_x")),
                              y = file.read(variable_of(file, "gauge_y")),
                              checksums = file.read(variable_of(file, checksum_variable));
    const NetcdfFile::Variable &values = variable_of(file, "response");
    if (values.shape != std::vector{x.size(), times.size(), responses.n_sources} || y.size() != x.size() ||
        checksums.size() != x.size() || times.empty())
      refuse("the responses are damaged");

    for (std::size_t t = 1; t < times.size(); ++t)
      if (const double gap = times[t] - times[t - 1]; gap > 1.01 * adjoint.row_interval())
        refuse(concat("these responses have rows that are ", gap, " s apart, and this case wants one every ",
                      adjoint.row_interval(), " s"));

    // A case that ends sooner takes the rows up to the first that reaches its end.
    const auto last =
      std::lower_bound(times.begin(), times.end() - 1, adjoint.setup.problem.context.end_time);
    responses.times.assign(times.begin(), last + 1);
    for (const std::size_t g : gauges)
    {
      Responses::Gauge &gauge =
        responses.gauges.emplace_back(Responses::Gauge{adjoint.gauges->names[g], adjoint.gauges->places[g]});
      std::size_t n = 0;
      while (n < x.size() && !agree_to_round_off({x[n], y[n]}, {gauge.place.x, gauge.place.y}))
        ++n;
      if (n == x.size())
        refuse("these responses have no gauge at the place of `" + excerpt(gauge.name) + '`');
      gauge.values = file.read(values, {n, 0, 0}, {1, times.size(), responses.n_sources});
      if (checksum_of(times, gauge.values) != checksums[n])
        refuse("the responses are damaged");
      gauge.values.resize(responses.times.size() * responses.n_sources);
    }
    return responses;
  }
}
