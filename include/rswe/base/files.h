#pragma once

#include <rswe/base/error.h>

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace rswe
{
  /// The error for a file that could not be written, with the system's reason from errno.
  RunError write_error(const std::filesystem::path &path);

  /// Writes a whole file under another name and then renames it, so that readers never see a part of it.
  void write_file(const std::filesystem::path &path, const std::function<void(std::ostream &)> &write);
  void write_file(const std::filesystem::path &path, const std::string &text);

  /// Makes a directory and those above it, unless it exists.
  void make_directory(const std::filesystem::path &path);

  /// Returns once a file or folder is on the disk.
  void sync_to_disk(const std::filesystem::path &path);

  /// What a file is called until it is complete.
  std::filesystem::path partial_name(const std::filesystem::path &path);
}
