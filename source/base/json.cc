#include <rswe/base/json.h>
#include <rswe/base/text.h>

#include <boost/algorithm/string/replace.hpp>

#include <cmath>
#include <iomanip>

namespace rswe
{
  namespace
  {
    std::string in_quotes(const std::string &text)
    {
      std::string escaped = "\"";
      for (const char c : text)
        if (static_cast<unsigned char>(c) < ' ')
          escaped += concat("\\u", std::hex, std::setw(4), std::setfill('0'), static_cast<int>(c));
        else
          escaped += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
      return escaped + '"';
    }
  }

  void Json::set(const std::string &key, const double value)
  {
    const bool is_count = value == std::floor(value) && std::abs(value) < 1e15;
    add(key, is_count               ? std::to_string(std::llround(value))
             : std::isfinite(value) ? to_exact_string(value)
                                    : "null");
  }

  void Json::set(const std::string &key, const std::string &text)
  {
    add(key, in_quotes(text));
  }

  void Json::set(const std::string &key, const Json &object)
  {
    add(key, boost::replace_all_copy(object.str(), "\n", "\n  "));
  }

  void Json::set(const std::string &key, const std::vector<std::string> &texts)
  {
    std::vector<std::string> items(texts.size());
    std::transform(texts.begin(), texts.end(), items.begin(), in_quotes);
    add(key, "[" + join(items, ", ") + "]");
  }

  void Json::add(const std::string &key, const std::string &value)
  {
    members.push_back("  " + in_quotes(key) + ": " + value);
  }

  std::string Json::str() const
  {
    return "{\n" + join(members, ",\n") + "\n}";
  }
}
