#pragma once

#include <string>
#include <vector>

namespace rswe
{
  /// A JSON object that is being written. Boost's property tree would put its numbers in quotes.
  class Json
  {
  public:
    /// A number that is not finite becomes null.
    void set(const std::string &key, double value);
    void set(const std::string &key, const std::string &text);
    void set(const std::string &key, const Json &object);
    void set(const std::string &key, const std::vector<std::string> &texts);

    std::string str() const;

  private:
    void add(const std::string &key, const std::string &value);

    std::vector<std::string> members;
  };
}
