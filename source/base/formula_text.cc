#include <rswe/base/formula_text.h>
#include <rswe/base/text.h>

#include <cctype>

namespace rswe
{
  namespace
  {
    bool is_in_word(const char c)
    {
      return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    }

    bool starts_number(const char c)
    {
      return std::isdigit(static_cast<unsigned char>(c)) != 0 || c == '.';
    }

    /// Where the name, number or single character at @p start ends.
    std::size_t end_of_token(const std::string &text, const std::size_t start)
    {
      const bool is_number = starts_number(text[start]);
      if (!is_number && !is_in_word(text[start]))
        return start + 1;
      const auto is_in_number = [&](const std::size_t at)
      {
        return text[at] == '.' ||
               ((text[at] == '+' || text[at] == '-') && (text[at - 1] == 'e' || text[at - 1] == 'E'));
      };
      std::size_t end = start + 1;
      while (end < text.size() && (is_in_word(text[end]) || (is_number && is_in_number(end))))
        ++end;
      return end;
    }
  }

  std::set<std::string> names_in(const std::string &text)
  {
    std::set<std::string> names;
    for (std::size_t start = 0; start < text.size(); start = end_of_token(text, start))
      if (is_in_word(text[start]) && !starts_number(text[start]))
        names.insert(text.substr(start, end_of_token(text, start) - start));
    return names;
  }

  std::vector<std::vector<Factor>> sum_of_products(const std::string &text)
  {
    std::vector<std::vector<Factor>> terms = {{{'*', ""}}};
    int depth = 0;
    bool follows_value = false;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end)
    {
      end = end_of_token(text, start);
      const char c = text[start];
      const bool is_value = is_in_word(c) || starts_number(c) || c == ')';
      if (depth == 0 && !is_value && !contains("+-*/^( \t", std::string_view(&c, 1)))
        return {{{'*', text}}};

      if (depth == 0 && follows_value && c == '+')
        terms.push_back({{'*', ""}});
      else if (depth == 0 && follows_value && c == '-')
        terms.push_back({{'*', "-1"}, {'*', ""}});
      else if (depth == 0 && (c == '*' || c == '/'))
        terms.back().push_back({c, ""});
      else
        terms.back().back().text.append(text, start, end - start);

      depth += int(c == '(') - int(c == ')');
      if (c != ' ' && c != '\t')
        follows_value = is_value;
    }
    return terms;
  }
}
