#pragma once

#include <rswe/inversion/subfaults.h>

namespace rswe::inversion
{
  /// The section `Inversion`.
  struct InversionSettings
  {
    static constexpr const char *section_name = "Inversion";

    static void declare_parameters(Section &section);

    /// @p root is the top level of a case, whose @p context must outlive this object.
    InversionSettings(const Section &root, const Context &context);

    Section section;
    Subfaults subfaults;
    /// Without one, cross-validation chooses it.
    std::optional<double> smoothing;
    double rigidity;
    double noise;
    unsigned int noise_seed = 0;
    bool wants_sensitivity;
    std::optional<double> sensitivity_time;
  };
}
