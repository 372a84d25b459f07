#include <rswe/scheme/instruction_set.h>

namespace rswe::scheme
{
  namespace kernel
  {
    namespace avx512
    {
      extern const Functions<double> functions;
    }
    namespace avx2
    {
      extern const Functions<double> functions;
    }
    namespace baseline
    {
      extern const Functions<double> functions;
    }
    namespace dual
    {
      extern const Functions<Dual> functions;
    }
  }

  namespace
  {
    using Kernels = std::vector<std::pair<std::string, kernel::Functions<double>>>;

    const Kernels &usable_kernels()
    {
      static const Kernels kernels = []
      {
        Kernels found;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
          found.emplace_back("avx512", kernel::avx512::functions);
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
          found.emplace_back("avx2", kernel::avx2::functions);
#endif
        found.emplace_back("baseline", kernel::baseline::functions);
        return found;
      }();
      return kernels;
    }
  }

  std::vector<std::string> instruction_sets()
  {
    std::vector<std::string> names;
    for (const auto &[name, functions] : usable_kernels())
      names.push_back(name);
    return names;
  }

  template <typename Number>
  const kernel::Functions<Number> &kernel_for([[maybe_unused]] const std::size_t instruction_set)
  {
    if constexpr (std::is_same_v<Number, Dual>)
      return kernel::dual::functions;
    else
      return usable_kernels()[instruction_set].second;
  }

  template <typename Number>
  Number *kernel_scratch()
  {
    thread_local const std::shared_ptr<void> memory = allocate_zeroed(kernel::scratch_size * sizeof(Number));
    return static_cast<Number *>(memory.get());
  }

  template const kernel::Functions<double> &kernel_for(std::size_t);
  template const kernel::Functions<Dual> &kernel_for(std::size_t);
  template double *kernel_scratch();
  template Dual *kernel_scratch();
}
