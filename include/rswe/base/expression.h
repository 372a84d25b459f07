#pragma once

/// @file
/// Evaluates the formulas that users write.

#include <rswe/base/error.h>
#include <rswe/base/vector.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace rswe
{
  /// Maps the names that a formula may use to their values.
  using Constants = std::map<std::string, double>;

  /**
   * Holds a user's formula in up to three variables, which dealii::FunctionParser evaluates. It is checked
   * when it is made, and a value that is not finite is an error that points at the formula.
   *
   * A plugin gets one from Section::expression(). It is cheap to copy, and threads may evaluate it at once.
   */
  class Expression
  {
  public:
    /// Makes the constant zero.
    Expression() = default;

    /// Parses @p text, which may use the @p variables and the @p constants. A formula that cannot be read is
    /// an InputError that points at @p origin.
    Expression(const std::string &text, const std::vector<std::string> &variables, const Constants &constants,
               const Origin &origin);

    /// Returns the value, with the variables in the order in which they were named. These are usually the two
    /// coordinates and the time. A value that is not finite is an InputError.
    double operator()(const Vec2 &first_two = {}, const double third = 0) const
    {
      return formula ? evaluate(first_two, third) : constant;
    }

    /// Does the same as operator()(), but may return a value that is not finite.
    double unchecked(const Vec2 &first_two, double third) const;

    /// Returns whether the text uses @p variable.
    bool depends_on(const std::string &variable) const;

    /// @name Only for a formula that depends on a variable
    /// @{

    /// Returns the formula as it was written.
    const std::string &text() const;

    /// Returns another formula with the same variables and origin, and the constants that this one uses.
    Expression with_text(const std::string &text) const;
    /// @}

    /// Returns whether @p name is one of the functions that a formula may call.
    static bool is_function(const std::string &name);

  private:
    double evaluate(const Vec2 &first_two, double third) const;

    struct Formula;
    /// Null when no variable occurs.
    std::shared_ptr<const Formula> formula;
    double constant = 0;
  };

  /// Holds a formula for each of two components. Section::vector_expression() reads one.
  struct VectorExpression
  {
    /// Gives the component along x, or to the east.
    Expression x;
    /// Gives the component along y, or to the north.
    Expression y;

    /// Returns both components for the coordinates @p at and the @p time.
    Vec2 operator()(const Vec2 &at, const double time = 0) const { return {x(at, time), y(at, time)}; }

    /// Returns whether either component uses @p variable.
    bool depends_on(const std::string &variable) const
    {
      return x.depends_on(variable) || y.depends_on(variable);
    }
  };
}
