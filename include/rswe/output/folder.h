#pragma once

/// @file
/// Manages the output directory of a run.

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace rswe::output
{
  /**
   * Stands for the output directory. It keeps a list of the files that runs have written into it, so that a
   * new run removes those and no others. Only the root rank changes it, and no member communicates. Names of
   * files are relative to the directory.
   */
  class Folder
  {
  public:
    /// Makes the directory and locks it against other runs. @p inputs are files that must not be lost.
    Folder(const std::filesystem::path &directory, const std::vector<std::string> &inputs);

    /// Releases the lock.
    ~Folder();

    /// It owns the lock, and so cannot be copied.
    Folder(const Folder &) = delete;
    /// It cannot be assigned either.
    Folder &operator=(const Folder &) = delete;

    /// Returns the path of the file @p name, without noting it as the run's own.
    std::filesystem::path path(const std::string &name) const { return directory / name; }

    /// Returns the path of a file that is about to be written. On the root rank it also notes the file as the
    /// run's own, and makes its subfolder.
    std::filesystem::path claim(const std::string &name);

    /// Returns whether a run has ever started in @p directory.
    static bool holds_a_run(const std::filesystem::path &directory);

    /// Returns whether the file @p name exists and is one of the case's input files.
    bool is_input(const std::string &name) const;

    /// Throws if writing @p name would destroy one of the case's input files.
    void require_free(const std::string &name) const;

    /// Removes the files of earlier runs for whose names @p is_stale holds. Input files are kept.
    void remove(const std::function<bool(const std::string &)> &is_stale);

  private:
    void append_to_list(const std::string &name) const;

    std::filesystem::path directory;
    std::vector<std::string> inputs;
    std::set<std::string> names;
    int list = -1;
  };
}
