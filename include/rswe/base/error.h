#pragma once

/// @file
/// Declares the exceptions whose messages are written for the user.

#include <stdexcept>
#include <string>

namespace rswe
{
  /// Records where a piece of input came from, so that an error can point at it.
  struct Origin
  {
    /// Names the file. It is empty if none is known.
    std::string file = {};
    /// Counts the line from 1. It is 0 when the whole file is meant.
    unsigned int line = 0;
    /// Holds the entry as the user wrote it, such as "Mesh/Nodes = 3".
    std::string entry = {};

    /// Returns "file:line: entry: ", without the parts that are not known.
    std::string prefix() const;
  };

  /// Lists the exit statuses of the program.
  enum class Status
  {
    /// The run reached its end time.
    success = 0,
    /// The input was refused.
    bad_input = 2,
    /// The run could not go on.
    run_failed = 3,
    /// The run was asked to stop before its end time.
    stopped = 4
  };

  /// Reports a failure with a message for the user. Plugins throw an InputError or a RunError.
  class Error : public std::runtime_error
  {
  public:
    /// Takes the exit @p status and the whole @p message, which what() returns.
    Error(const Status status, const std::string &message) : std::runtime_error(message), exit_status(status)
    {
    }

    /// Returns the status with which the program exits.
    Status status() const { return exit_status; }

  private:
    Status exit_status;
  };

  /// Reports input that cannot be used. Section::refuse() throws one that points at an entry.
  class InputError : public Error
  {
  public:
    /// Joins the place, the cause and the remedy into a message. Write @p cause in lower case and without a
    /// full stop, and @p remedy as whole sentences.
    InputError(const Origin &origin, const std::string &cause, const std::string &remedy);
  };

  /// Reports a run that cannot go on, with Status::run_failed.
  class RunError : public Error
  {
  public:
    /// Takes a @p cause without a full stop, and a @p remedy in whole sentences.
    RunError(const std::string &cause, const std::string &remedy);
  };

  /// Returns the exception that is being handled, whatever its type, as something to show to a user. Call it
  /// only inside a `catch` block.
  Error current_error();
}
