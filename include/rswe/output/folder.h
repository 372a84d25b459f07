#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace rswe::output
{
  /**
   * The output directory. It keeps a list of the files that runs have written into it, so that a new run
   * removes those and no others. Only the root rank changes it.
   */
  class Folder
  {
  public:
    /// Makes the directory and locks it against other runs. @p inputs are files that must not be lost.
    Folder(const std::filesystem::path &directory, const std::vector<std::string> &inputs);
    ~Folder();
    Folder(const Folder &) = delete;
    Folder &operator=(const Folder &) = delete;

    std::filesystem::path path(const std::string &name) const { return directory / name; }

    /// The path of a file that is about to be written, which is noted as the run's own.
    std::filesystem::path claim(const std::string &name);

    /// Whether a run has ever started in @p directory.
    static bool holds_a_run(const std::filesystem::path &directory);

    bool is_input(const std::string &name) const;

    /// Throws if writing @p name would destroy one of the case's input files.
    void require_free(const std::string &name) const;

    /// Removes the files of earlier runs for which @p is_stale holds.
    void remove(const std::function<bool(const std::string &)> &is_stale);

  private:
    void append_to_list(const std::string &name) const;

    std::filesystem::path directory;
    std::vector<std::string> inputs;
    std::set<std::string> names;
    int list = -1;
  };
}
