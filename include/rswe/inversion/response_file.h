#pragma once

#include <rswe/inversion/adjoint_case.h>
#include <rswe/inversion/responses.h>
#include <rswe/inversion/sea_signature.h>

namespace rswe::formats
{
  class NetcdfFile;
}

namespace rswe::inversion
{
  /// responses.nc in a case's output directory. It knows the case that it was made for, and serves no other.
  class ResponseFile
  {
  public:
    static constexpr const char *name = "responses.nc";
    static constexpr int format_version = 1;

    /// Collective. It overwrites the state of the case's level.
    explicit ResponseFile(AdjointCase &adjoint);

    /// Collective.
    bool exists() const;

    /// @name Only for the root rank
    /// @{
    void write(const Responses &responses) const;

    /// Those of the @p gauges with these numbers, up to the end of the case. Throws if it is another case's.
    Responses read(const std::vector<std::size_t> &gauges) const;
    /// @}

    const std::filesystem::path path;

  private:
    [[noreturn]] void refuse(const std::string &cause) const;
    void require_same_case(const formats::NetcdfFile &file) const;

    const AdjointCase &adjoint;
    SeaSignature signature;
  };
}
