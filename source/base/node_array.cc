#include <rswe/base/node_array.h>

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

namespace rswe
{
  std::shared_ptr<void> allocate_zeroed(const std::size_t bytes)
  {
    constexpr std::size_t cache_line = 64, huge_page = std::size_t(2) << 20;
    const bool is_huge = bytes >= huge_page;

    void *memory = nullptr;
    if (posix_memalign(&memory, is_huge ? huge_page : cache_line, bytes) != 0)
      throw std::bad_alloc();
    if (is_huge)
      madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
    std::memset(memory, 0, bytes);
    return {memory, &std::free};
  }
}
