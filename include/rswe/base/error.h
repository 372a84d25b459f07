#pragma once

#include <stdexcept>
#include <string>

namespace rswe
{
  /// Where a piece of input came from, so that an error can point at it.
  struct Origin
  {
    std::string file = {};
    /// Counted from 1; 0 when the whole file is meant.
    unsigned int line = 0;
    /// The entry as the user wrote it, such as "Mesh/Nodes = 3".
    std::string entry = {};

    /// "file:line: entry: ", without the parts that are not known.
    std::string prefix() const;
  };

  /// The exit statuses of the program.
  enum class Status
  {
    success = 0,
    bad_input = 2,
    run_failed = 3,
    stopped = 4
  };

  /// A failure whose message is written for the user.
  class Error : public std::runtime_error
  {
  public:
    Error(const Status status, const std::string &message) : std::runtime_error(message), exit_status(status)
    {
    }

    Status status() const { return exit_status; }

  private:
    Status exit_status;
  };

  /// Input that cannot be used.
  class InputError : public Error
  {
  public:
    InputError(const Origin &origin, const std::string &cause, const std::string &remedy);
  };

  /// A run that cannot go on.
  class RunError : public Error
  {
  public:
    RunError(const std::string &cause, const std::string &remedy);
  };

  /// The exception that is being handled, whatever its type, as something to show to a user.
  Error current_error();
}
