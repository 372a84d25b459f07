#pragma once

/// @file
/// Lets a plugin declare and read its entries of the parameter file.

#include <rswe/base/error.h>
#include <rswe/base/expression.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace rswe
{
  class Input;
  class Log;
  struct InputSection;
  struct Assignment;

  /**
   * Stands for a section of a case's parameters, where a plugin declares its entries and reads their values.
   * It is a handle, and cheap to copy.
   *
   * All sections of a case share one dealii::ParameterHandler. This class keeps that header out of plugins,
   * converts values, and makes every error point at its line.
   *
   * An entry must be declared before it is read. Numbers may be formulas in the constants. A value that is
   * empty or does not fit is an InputError, unless a function says otherwise. Threads must not use sections
   * at once, so read all entries in Plugin::parse_parameters().
   */
  class Section
  {
  public:
    /// Records how an entry was declared.
    struct Declaration
    {
      /// Names the entry within its section.
      std::string name;
      /// Holds the text that applies if the input does not set the entry.
      std::string default_value;
      /// Explains the entry to the user.
      std::string description;
      /// Lists the values that are allowed. It is empty when any text is.
      std::vector<std::string> choices;
    };

    /// Lists the forms in which print() writes.
    enum class Format
    {
      /// A parameter file holds the values alone.
      values,
      /// A parameter file holds the values and their descriptions.
      documented,
      /// The JSON of dealii::ParameterHandler is written.
      json
    };

    /// Makes the top level of @p input. Both arguments must outlive every section. Plugins are given their
    /// sections, and have no need of this.
    Section(const Input &input, Log &log);

    /// @name Declaring
    /// @{

    /**
     * Declares an entry that takes any text. The @p description is shown by `rswe parameters`, and should
     * give the unit. With an empty @p default_value, the entry is required unless has_value() guards its use.
     */
    void declare(const std::string &name, const std::string &default_value, const std::string &description);

    /// Declares an entry that takes one of the @p choices, and refuses any other value in the input.
    void declare_choice(const std::string &name, const std::string &default_value,
                        const std::vector<std::string> &choices, const std::string &description);

    /// Declares an entry that is `true` or `false`. Users may also write `yes` and `no`.
    void declare_flag(const std::string &name, bool default_value, const std::string &description);

    /// Declares a subsection, whether or not the input has it.
    Section subsection(const std::string &name) const;

    /// Declares and returns the input's subsections called `<kind> <label>`, or just `<kind>`.
    std::vector<Section> labelled_subsections(const std::string &kind);

    /**
     * When a later file or `--set` changes `Type`, the entries that were written for the earlier type are
     * dropped and not refused. To learn which those are, this calls `declare_type(name, section)`, which must
     * declare the entries of the type of that name, if there is one.
     */
    void
    drop_entries_of_replaced_types(const std::function<void(const std::string &, Section &)> &declare_type);

    /// Throws for an entry or subsection of the input that has been neither declared nor dropped.
    void refuse_undeclared() const;
    /// @}

    /// @name Reading
    /// @{

    /// Returns whether the entry's text, given or by default, is not empty.
    bool has_value(const std::string &name) const;

    /// Returns whether the input sets the entry to a value that is not empty.
    bool is_given(const std::string &name) const;

    /// Returns the entry's text, which may be empty.
    std::string text(const std::string &name) const;

    /// Returns the value of an entry from declare_choice().
    std::string choice(const std::string &name) const { return required_text(name); }

    /// Returns the value of an entry from declare_flag().
    bool flag(const std::string &name) const;

    /// Returns the entry as a finite number.
    double number(const std::string &name) const;

    /// Returns the entry as a number, and refuses one that is not above zero.
    double positive(const std::string &name) const;

    /// Returns the entry as a number, and refuses one below zero.
    double non_negative(const std::string &name) const;

    /// Returns nothing for an empty entry, and otherwise acts as positive().
    std::optional<double> optional_positive(const std::string &name) const;

    /// Returns two numbers that are separated by a comma or a semicolon.
    Vec2 pair(const std::string &name) const;

    /// Returns a whole number from 1 to 10 million for each of two directions. The user may give one for
    /// both.
    std::vector<int> counts(const std::string &name) const;

    /// Returns the numbers in @p list, which is a part of the value of the entry @p name. Semicolons separate
    /// them if there are any, and otherwise commas do.
    std::vector<double> numbers_in(const std::string &name, const std::string &list) const;

    /// Returns the entry as a formula in at most three @p variables.
    Expression expression(const std::string &name,
                          const std::vector<std::string> &variables = {"x", "y", "t"}) const;

    /// Returns the entry as two formulas, which a semicolon separates.
    VectorExpression vector_expression(const std::string &name,
                                       const std::vector<std::string> &variables = {"x", "y", "t"}) const;

    /// Returns the absolute path of an existing file, and notes it as an input of the case. A path in a
    /// parameter file is relative to that file. The resolved parameters get the absolute path.
    std::string file(const std::string &name) const;

    /// Does the same as file() for paths that are separated by commas. A path with wildcards stands for its
    /// matches in sorted order, of which there must be at least one.
    std::vector<std::string> files(const std::string &name) const;
    /// @}

    /// Returns whether the input has this section at all.
    bool is_present() const { return input != nullptr; }

    /// Returns what follows the first word of the section's name. Do not call it on the top level.
    std::string label() const;

    /// Returns where the input has this section, or else the nearest one around it.
    Origin origin() const;

    /// Returns where the input sets the entry, or else the place of the section. Keep it for later errors.
    Origin origin(const std::string &name) const;

    /// Throws an InputError that points at the entry @p name. Write @p cause in lower case and without a full
    /// stop, and @p remedy as whole sentences.
    [[noreturn]] void refuse(const std::string &name, const std::string &cause,
                             const std::string &remedy) const;

    /// Returns the log of the run, which a plugin may keep a pointer to.
    Log &log() const;

    /// Records the value that was chosen for an entry, so that the resolved parameters show it.
    void resolve(const std::string &name, const std::string &value) const;

    /// Returns the constants of every formula in the case.
    Constants &constants() const;

    /// Returns every file that the case has read or named so far.
    std::vector<std::string> input_files() const;

    /// Returns the entries that this section has declared, in their order.
    const std::vector<Declaration> &declarations() const;

    /// Returns the value of every declared entry of the case, by a path such as `Mesh/Nodes`.
    std::map<std::string, std::string> all_values() const;

    /// Describes the present value of an entry.
    struct Entry
    {
      /// Holds the text, as it was given or resolved.
      std::string value;
      /// Says whether the text equals the default.
      bool is_default = true;
      /// Lists the files that were read through this entry.
      std::vector<std::string> files = {};
    };

    /// Acts as all_values(), and also tells whether each value is the default and which files it names.
    std::map<std::string, Entry> all_entries() const;

    /// Returns the parameters of the whole case as text.
    std::string print(Format format) const;

  private:
    struct Shared;

    const Assignment *assignment(const std::string &name) const;
    const Declaration *find_declaration(const std::string &name) const;
    std::string required_text(const std::string &name) const;
    std::string absolute_file(const std::string &name, const std::string &written) const;

    std::shared_ptr<Shared> shared;
    std::vector<std::string> path;
    /// Null when the input leaves the section out.
    const InputSection *input;
    /// This section in the input, or else the nearest one around it.
    const InputSection *nearest;
  };
}
