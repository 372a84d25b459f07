#include <rswe/base/log.h>

#include <algorithm>

namespace rswe
{
  Log::Log(std::ostream *screen, std::ostream *warnings, const bool terminal)
    : screen(screen), warning_stream(warnings), terminal(terminal && screen != nullptr)
  {
  }

  void Log::info(const std::string &text)
  {
    clear_progress();
    if (screen != nullptr)
      *screen << text << std::endl;
    record(text);
  }

  void Log::warn(const std::string &text)
  {
    if (std::find(warnings_given.begin(), warnings_given.end(), text) != warnings_given.end())
      return;
    warnings_given.push_back(text);
    clear_progress();
    if (warning_stream != nullptr)
      *warning_stream << "Warning: " << text << std::endl;
    record("Warning: " + text);
  }

  void Log::progress(const std::string &text)
  {
    if (!terminal)
      return info(text);
    clear_progress();
    *screen << text << std::flush;
    progress_is_shown = true;
  }

  void Log::record(const std::string &text)
  {
    if (file.is_open())
      file << text << std::endl;
    else
      backlog += text + '\n';
  }

  void Log::copy_to(const std::string &path, const bool append)
  {
    file = std::ofstream(path, append ? std::ios::app : std::ios::out);
    file << backlog << std::flush;
    backlog.clear();
  }

  void Log::clear_progress()
  {
    if (progress_is_shown)
      *screen << "\r\033[K" << std::flush;
    progress_is_shown = false;
  }
}
