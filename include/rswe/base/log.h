#pragma once

/// @file
/// Carries a run's messages to the screen and to its log file.

#include <fstream>
#include <string>
#include <vector>

namespace rswe
{
  /**
   * Shows what a run says on the screen, and writes it to a file once there is a folder for it.
   *
   * A plugin gets it from Section::log(). It has no lock, so do not use it in members that threads call at
   * once. It does not communicate, and the file holds only what the root rank says.
   */
  class Log
  {
  public:
    /// Either stream may be null, for silence. A @p terminal gets its progress line overwritten in place.
    explicit Log(std::ostream *screen = nullptr, std::ostream *warnings = nullptr, bool terminal = false);

    /// Shows and records a line. The newline is added.
    void info(const std::string &text);

    /// Shows and records a warning, which summary.json lists too. The same text is said only once.
    void warn(const std::string &text);

    /// Shows a line that the next one overwrites on a terminal. Elsewhere it acts as info().
    void progress(const std::string &text);

    /// Returns whether progress lines are overwritten in place.
    bool is_terminal() const { return terminal; }

    /// Adds a line to the file alone.
    void record(const std::string &text);

    /// Copies what was said so far, and all that follows, to a file.
    void copy_to(const std::string &path, bool append);

    /// Returns the warnings so far, in the order in which they were given.
    const std::vector<std::string> &warnings() const { return warnings_given; }

    /// Leaves the screen ready for a whole line.
    void clear_progress();

  private:
    std::ostream *screen;
    std::ostream *warning_stream;
    bool terminal;
    bool progress_is_shown = false;
    std::string backlog;
    std::ofstream file;
    std::vector<std::string> warnings_given;
  };
}
