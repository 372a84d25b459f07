#include <rswe/base/text.h>
#include <rswe/flow/earthquake/fault_entries.h>
#include <rswe/formats/faults/dtopo.h>
#include <rswe/formats/file_start.h>
#include <rswe/inversion/subfaults.h>

namespace rswe::inversion
{
  void Subfaults::declare_parameters(Section &section)
  {
    section.declare(
      "Faults", "",
      "The subfaults, in any file of faults that the flow `okada` reads. Their slips are not used.");
    section.declare(
      "Subfaults", "",
      "Without a file: into how many pieces the plane of the entries below is cut, along the strike "
      "and down the dip.");
    flow::FaultEntries::declare_shape(section);
    flow::FaultEntries::declare_reading(section);
  }

  Subfaults::Subfaults(const Section &section, const Context &context) : surface(context.surface)
  {
    const flow::FaultEntries entries(section, context, "Faults");
    const bool has_file = section.has_value("Faults");
    origin = section.origin(has_file ? "Faults" : "Subfaults");
    if (!has_file && !section.has_value("Subfaults"))
      throw InputError(
        section.origin(), "there are no subfaults to find the responses to",
        "In a `subsection Inversion`, give a file of `Faults`, or a plane and its `Subfaults`.");
    for (const char *name : {"Subfaults", "Position", "Depth", "Length", "Width", "Strike", "Dip", "Rake"})
      if (has_file && section.has_value(name))
        section.refuse(name, "`Faults` is set as well", "Give a plane or a file.");
    if (has_file && formats::is_dtopo(formats::FileStart(section.file("Faults"))))
      section.refuse("Faults", "a dtopo file has an uplift, and no faults", "Give the faults themselves.");

    model = has_file ? entries.read_file(flow::FaultEntries::Wanted::shapes) : entries.read_single_fault(1);
    for (formats::Fault &fault : model.faults)
      fault.slip = 1;
    entries.doubt(model);
    if (model.is_geographic && !surface.is_sphere())
      surface = {formats::FaultModel::earth_radius, -180};
    if (!has_file)
      cut_plane(section);

    uplift.emplace(model, entries.poisson_ratio(), nullptr, entries.slope(model), context);
    ground = {entries.poisson_ratio(), section.flag("Horizontal motion") ? 1. : 0.,
              section.optional_positive("Slope distance").value_or(0)};
  }

  /// The pieces run along the strike, and then down the dip. Each is placed by the centre of its top edge.
  void Subfaults::cut_plane(const Section &section)
  {
    const std::vector<int> counts = section.counts("Subfaults");
    if (const double total = static_cast<double>(counts[0]) * counts[1];
        std::min(counts[0], counts[1]) < 1 || total > formats::FaultModel::most_faults)
      section.refuse("Subfaults",
                     concat("a plane is cut into 1 to ", formats::FaultModel::most_faults, " pieces"),
                     "Give two numbers, such as `10, 4`.");

    const formats::Fault plane = model.faults.front();
    model.faults.clear();
    for (int j = 0; j < counts[1]; ++j)
      for (int i = 0; i < counts[0]; ++i)
      {
        formats::Fault piece = plane;
        piece.reference = formats::reference::top_center;
        piece.length /= counts[0];
        piece.width /= counts[1];
        piece.depth = plane.top_depth() + j * piece.width * std::sin(plane.dip * degree);
        const double along = (i + 0.5) * piece.length - plane.length / 2,
                     right = offset_of(plane, static_cast<double>(j) / counts[1]);
        piece.position = place_on(plane, along, right);
        // On a sphere, north turns from one end of the plane to the other.
        if (surface.is_sphere())
        {
          const Vec2 ahead =
            surface.displacement(piece.position, place_on(plane, along + piece.length / 2, right));
          piece.strike = longitude_near(std::atan2(ahead.x, ahead.y) / degree, plane.strike);
        }
        model.add(piece);
      }
  }

  std::string Subfaults::name(const std::size_t n) const
  {
    return model.faults[n].name.empty() ? concat("subfault_", n + 1) : model.faults[n].name;
  }

  bool Subfaults::is_same_plane(const formats::Fault &a, const formats::Fault &b) const
  {
    const double near = 1e-3 * std::min(a.length, a.width);
    return is_same_angle(a.strike, b.strike) && is_same_angle(a.dip, b.dip) &&
           std::abs(a.depth - b.depth) < near && std::abs(a.length - b.length) < near &&
           std::abs(a.width - b.width) < near && a.reference.of_position == b.reference.of_position &&
           a.reference.of_depth == b.reference.of_depth &&
           norm(surface.displacement(a.position, b.position)) < 10 * near;
  }

  bool Subfaults::is_same_angle(const double a, const double b)
  {
    return std::abs(longitude_near(a - b, 0)) < 0.06;
  }

  double Subfaults::potency(const std::vector<double> &slips) const
  {
    const std::vector<formats::Fault> &faults = model.faults;
    std::vector<Vec2> vectors(size());
    for (std::size_t n = 0; n < size(); ++n)
    {
      std::size_t first = 0;
      while (first < n && !is_same_plane(faults[first], faults[n]))
        ++first;
      vectors[first] = vectors[first] +
                       slips[n] * Vec2{std::cos(faults[n].rake * degree), std::sin(faults[n].rake * degree)};
    }
    double sum = 0;
    for (std::size_t n = 0; n < size(); ++n)
      sum += faults[n].length * faults[n].width * norm(vectors[n]);
    return sum;
  }

  double Subfaults::offset_of(const formats::Fault &fault, const double down)
  {
    return (down - fault.reference.of_position) * fault.width * std::cos(fault.dip * degree);
  }

  Vec2 Subfaults::place_on(const formats::Fault &fault, const double along, const double to_the_right) const
  {
    const Vec2 offset = formats::turned({to_the_right, along}, -fault.strike * degree);
    if (!surface.is_sphere() || norm(offset) == 0)
      return fault.position + offset;
    const double angle = norm(offset) / surface.radius();
    const Vec2 place =
      surface.coordinates(std::cos(angle) * surface.position(fault.position) +
                          std::sin(angle) / angle * surface.frame(fault.position).in_space(offset));
    return {longitude_near(place.x, fault.position.x), place.y};
  }
}
