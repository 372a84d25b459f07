#include <rswe/base/memory.h>
#include <rswe/base/text.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <iomanip>

namespace rswe
{
  double available_memory()
  {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const char *path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (double limit = 0; std::ifstream(path) >> limit)
        bytes = std::min(bytes, limit);
    if (rlimit limit = {}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return bytes;
  }

  std::string describe_bytes(double bytes)
  {
    for (const char *unit : {"kB", "MB", "GB"})
      if ((bytes /= 1000) < 999)
        return concat(std::setprecision(3), bytes, " ", unit);
    return concat(std::setprecision(3), bytes / 1000, " TB");
  }
}
