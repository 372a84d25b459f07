#pragma once

#include <rswe/base/error.h>
#include <rswe/base/vector.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace rswe
{
  using Constants = std::map<std::string, double>;

  /**
   * A user's formula in up to three variables, evaluated by dealii::FunctionParser. It is checked when it is
   * made, and a value that is not finite is an error that points at the formula.
   */
  class Expression
  {
  public:
    /// The constant zero.
    Expression() = default;

    Expression(const std::string &text, const std::vector<std::string> &variables, const Constants &constants,
               const Origin &origin);

    /// The value with the variables in the order in which they were named.
    double operator()(const Vec2 &first_two = {}, const double third = 0) const
    {
      return formula ? evaluate(first_two, third) : constant;
    }

    /// The same, but it may return a value that is not finite.
    double unchecked(const Vec2 &first_two, double third) const;

    bool depends_on(const std::string &variable) const;

    /// @name Only for a formula that depends on a variable
    /// @{
    const std::string &text() const;
    /// Another formula with the same variables and origin, and the constants that this one uses.
    Expression with_text(const std::string &text) const;
    /// @}

    /// Whether @p name is one of the functions that a formula may call.
    static bool is_function(const std::string &name);

  private:
    double evaluate(const Vec2 &first_two, double third) const;

    struct Formula;
    /// Null when no variable occurs.
    std::shared_ptr<const Formula> formula;
    double constant = 0;
  };

  /// A formula for each of two components.
  struct VectorExpression
  {
    Expression x;
    Expression y;

    Vec2 operator()(const Vec2 &at, const double time = 0) const { return {x(at, time), y(at, time)}; }
    bool depends_on(const std::string &variable) const
    {
      return x.depends_on(variable) || y.depends_on(variable);
    }
  };
}
