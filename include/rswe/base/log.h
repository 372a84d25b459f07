#pragma once

#include <fstream>
#include <string>
#include <vector>

namespace rswe
{
  /// What a run says: on the screen, and in a file once there is a folder for it.
  class Log
  {
  public:
    /// Either stream may be null, for silence. A @p terminal gets its progress line overwritten in place.
    explicit Log(std::ostream *screen = nullptr, std::ostream *warnings = nullptr, bool terminal = false);

    void info(const std::string &text);

    /// Says the same thing only once.
    void warn(const std::string &text);

    void progress(const std::string &text);
    bool is_terminal() const { return terminal; }

    /// Adds a line to the file alone.
    void record(const std::string &text);

    /// Copies what was said so far, and all that follows, to a file.
    void copy_to(const std::string &path, bool append);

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
