#pragma once

#include <rswe/base/context.h>
#include <rswe/formats/faults/fault_model.h>
#include <rswe/formats/format.h>

namespace rswe::formats
{
  /// A file of faults to be read, with what the case says of it. A file that states a thing overrules that.
  struct FaultRequest
  {
    std::string path;
    Origin named_at;
    Log &log;

    /// Null if there is no case.
    const Context *context = nullptr;
    Fault::Reference reference = reference::top_center;
    /// In metres, for the depth, the length and the width.
    std::optional<double> length_unit = {};
    /// A table's columns of times are left alone unless they are wanted.
    bool wants_times = false;
    /// Otherwise a table needs no column of slips, and each of its faults slips by a metre.
    bool wants_slips = true;
  };

  /// The family of formats that hold faults.
  class FaultFormat : public Format
  {
  public:
    /// The model has at least one fault.
    virtual FaultModel read(const FaultRequest &request) const = 0;

    std::string_view use() const override;
    void describe(const std::string &path, Description &description) const override;
  };

  /// Reads faults in any known format, which is told by the content.
  FaultModel read_faults(const FaultRequest &request);
}
