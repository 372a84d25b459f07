#pragma once

#include <set>
#include <string>
#include <vector>

/// What can be told of a formula from its text alone.
namespace rswe
{
  /// Its variables, constants and functions.
  std::set<std::string> names_in(const std::string &text);

  struct Factor
  {
    /// `*` or `/`.
    char operation;
    std::string text;
  };

  /// A valid formula as a sum of products. Where a comparison or the like stands outside all parentheses, it
  /// is one factor.
  std::vector<std::vector<Factor>> sum_of_products(const std::string &text);
}
