#pragma once

#include <rswe/base/parameters.h>
#include <rswe/flow/earthquake/bed_slope.h>
#include <rswe/formats/faults/fault_model.h>

namespace rswe::flow
{
  /// The entries of a section that describe one fault or a file of them, and the ground that they move.
  class FaultEntries
  {
  public:
    /// How much is read of the faults in a file. Each includes the one before.
    enum class Wanted
    {
      shapes,
      slips,
      times
    };

    /// The place, size and angles of one fault.
    static void declare_shape(Section &section);
    /// How a file is to be read, and how slip lifts the water.
    static void declare_reading(Section &section);

    /// The caller declares the @p file_entry. The context must outlive this object.
    FaultEntries(Section section, const Context &context, std::string file_entry);

    formats::FaultModel read_file(Wanted wanted) const;
    /// Reads any file as the entries say, but without picking unit sources.
    formats::FaultModel read_other_file(const std::string &path, const Origin &named_at, Wanted wanted) const;
    formats::FaultModel read_single_fault(double slip) const;

    /// Warns of sizes in the wrong unit, if all faults miss the mesh, or if one strays from the others.
    void doubt(const formats::FaultModel &model) const;

    double poisson_ratio() const;
    /// Nothing unless the sideways motion counts.
    std::optional<BedSlope> slope(const formats::FaultModel &model) const;

  private:
    formats::Fault::Reference read_reference() const;

    Section section;
    const Context &context;
    std::string file_entry;
  };
}
