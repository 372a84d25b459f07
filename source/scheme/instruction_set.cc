#include <rswe/scheme/instruction_set.h>

namespace rswe::scheme
{
  namespace kernel
  {
    namespace avx512
    {
      Sweep<double> sweep, stream;
    }
    namespace avx2
    {
      Sweep<double> sweep, stream;
    }
    namespace baseline
    {
      Sweep<double> sweep, stream;
    }
    namespace dual
    {
      Sweep<Dual> sweep;
    }
  }

  namespace
  {
    struct Kernel
    {
      std::string name;
      kernel::Sweep<double> *sweep;
      kernel::Sweep<double> *stream;
    };
    using Kernels = std::vector<Kernel>;

    const Kernels &usable_kernels()
    {
      static const Kernels kernels = []
      {
        Kernels found;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
          found.push_back({"avx512", kernel::avx512::sweep, kernel::avx512::stream});
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
          found.push_back({"avx2", kernel::avx2::sweep, kernel::avx2::stream});
#endif
        found.push_back({"baseline", kernel::baseline::sweep, kernel::baseline::stream});
        return found;
      }();
      return kernels;
    }

    template <typename Number>
    Number *scratch()
    {
      thread_local const std::shared_ptr<void> memory =
        allocate_zeroed(kernel::scratch_size * sizeof(Number));
      return static_cast<Number *>(memory.get());
    }
  }

  std::vector<std::string> instruction_sets()
  {
    std::vector<std::string> names;
    for (const auto &kernel : usable_kernels())
      names.push_back(kernel.name);
    return names;
  }

  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<double> &stage,
                       const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].sweep(patch, stage, scratch<double>());
  }

  void stream(const kernel::PatchView &patch, const kernel::Stage<double> &stage)
  {
    usable_kernels().front().stream(patch, stage, nullptr);
  }

  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<Dual> &stage,
                       std::size_t /*instruction_set*/)
  {
    return kernel::dual::sweep(patch, stage, scratch<Dual>());
  }
}
