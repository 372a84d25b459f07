#include <rswe/scheme/instruction_set.h>

namespace rswe::scheme
{
  namespace kernel
  {
    namespace avx512 { Result sweep(const PatchView &, const Stage<double> &, double *); }
    namespace avx2 { Result sweep(const PatchView &, const Stage<double> &, double *); }
    namespace baseline { Result sweep(const PatchView &, const Stage<double> &, double *); }
    namespace dual { Result sweep(const PatchView &, const Stage<Dual> &, Dual *); }
  }

  namespace
  {
    using Kernels = std::vector<std::pair<std::string, kernel::Sweep<double>>>;

    const Kernels &usable_kernels()
    {
      static const Kernels kernels = []
      {
        Kernels found;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
          found.emplace_back("avx512", kernel::avx512::sweep);
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
          found.emplace_back("avx2", kernel::avx2::sweep);
#endif
        found.emplace_back("baseline", kernel::baseline::sweep);
        return found;
      }();
      return kernels;
    }

    template <typename Number>
    Number *scratch()
    {
      thread_local const std::shared_ptr<void> memory = allocate_zeroed(kernel::scratch_size * sizeof(Number));
      return static_cast<Number *>(memory.get());
    }
  }

  std::vector<std::string> instruction_sets()
  {
    std::vector<std::string> names;
    for (const auto &kernel : usable_kernels())
      names.push_back(kernel.first);
    return names;
  }

  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<double> &stage, const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].second(patch, stage, scratch<double>());
  }

  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<Dual> &stage, std::size_t /*instruction_set*/)
  {
    return kernel::dual::sweep(patch, stage, scratch<Dual>());
  }
}
