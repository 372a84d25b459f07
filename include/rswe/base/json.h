#pragma once

/// @file
/// Writes JSON, such as a run's summary.

#include <string>
#include <vector>

namespace rswe
{
  /**
   * Builds a JSON object. Boost's property tree would put its numbers in quotes.
   *
   * Members keep the order in which they are set, and keys and texts are escaped. A key that is set twice is
   * written twice.
   */
  class Json
  {
  public:
    /// Adds a number. One that is not finite becomes null.
    void set(const std::string &key, double value);

    /// Adds a string.
    void set(const std::string &key, const std::string &text);

    /// Adds a copy of another object.
    void set(const std::string &key, const Json &object);

    /// Adds an array of strings.
    void set(const std::string &key, const std::vector<std::string> &texts);

    /// Returns the object as indented text, without a final newline.
    std::string str() const;

  private:
    void add(const std::string &key, const std::string &value);

    std::vector<std::string> members;
  };
}
