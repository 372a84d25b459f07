#include <rswe/base/files.h>

#include <fcntl.h>
#include <unistd.h>

#include <fstream>

namespace rswe
{
  RunError write_error(const std::filesystem::path &path)
  {
    return {"`" + path.string() +
              "` could not be written: " + std::generic_category().message(errno != 0 ? errno : EIO),
            "Free some space, check the folder's permissions, or choose another with --output."};
  }

  std::filesystem::path partial_name(const std::filesystem::path &path)
  {
    return path.string() + ".partial";
  }

  void write_file(const std::filesystem::path &path, const std::function<void(std::ostream &)> &write)
  {
    const std::filesystem::path partial = partial_name(path);
    errno = 0;
    std::ofstream file(partial, std::ios::binary);
    try
    {
      if (file)
        write(file);
    }
    catch (...)
    {
      // deal.II's writers throw when the stream fails, and that is reported below.
      if (file)
        throw;
    }
    file.close();
    if (file && std::rename(partial.c_str(), path.c_str()) == 0)
      return;
    const int reason = errno;
    unlink(partial.c_str());
    errno = reason;
    throw write_error(path);
  }

  void write_file(const std::filesystem::path &path, const std::string &text)
  {
    write_file(path, [&](std::ostream &file) { file << text; });
  }

  void make_directory(const std::filesystem::path &path)
  {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    errno = error.value();
    if (error)
      throw write_error(path);
  }

  void sync_to_disk(const std::filesystem::path &path)
  {
    const int descriptor = open(path.c_str(), O_RDONLY);
    // Some file systems cannot sync a folder.
    const bool is_synced = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    const int reason = errno;
    close(descriptor);
    errno = reason;
    if (!is_synced)
      throw write_error(path);
  }
}
