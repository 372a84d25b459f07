#include <rswe/base/node_array.h>
#include <rswe/kernel/blend.h>
#include <rswe/kernel/fronts.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/kernel/products.h>
#include <rswe/kernel/tracers.h>

/// Declares the functions that were compiled into the namespace @p name, and collects them as its `passes`.
#define RSWE_DECLARE_KERNEL(name)                                                                            \
  namespace name                                                                                             \
  {                                                                                                          \
    extern const Functions<Real> functions, thermal_functions;                                               \
    extern const FrontFunctions front_functions;                                                             \
    extern const TracerFunctions tracer_functions;                                                           \
    extern const Blend blend;                                                                                \
    extern const AddProducts add_products;                                                                   \
    constexpr Passes passes = {&functions, &thermal_functions, &front_functions, &tracer_functions, &blend}; \
  }

namespace rswe::kernel
{
  /// What is compiled for each instruction set and precision.
  struct Passes
  {
    const Functions<Real> *sweeps;
    const Functions<Real> *thermal_sweeps;
    const FrontFunctions *fronts;
    const TracerFunctions *tracers;
    const Blend *blend;
  };

#ifdef RSWE_HAS_AVX512_KERNEL
  RSWE_DECLARE_KERNEL(avx512)
  RSWE_DECLARE_KERNEL(avx512_single)
#endif
#ifdef RSWE_HAS_AVX2_KERNEL
  RSWE_DECLARE_KERNEL(avx2)
  RSWE_DECLARE_KERNEL(avx2_single)
#endif
  RSWE_DECLARE_KERNEL(baseline)
  RSWE_DECLARE_KERNEL(baseline_single)

  namespace dual
  {
    extern const Functions<Dual> functions, thermal_functions;
  }

  namespace
  {
    struct Kernel
    {
      std::string name;
      Passes of_doubles;
      Passes of_floats;
      AddProducts products;
    };
    using Kernels = std::vector<Kernel>;

    const Kernels &usable_kernels()
    {
      static const Kernels kernels = []
      {
        Kernels found;
#ifdef RSWE_HAS_AVX512_KERNEL
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
          found.push_back({"avx512", avx512::passes, avx512_single::passes, avx512::add_products});
#endif
#ifdef RSWE_HAS_AVX2_KERNEL
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
          found.push_back({"avx2", avx2::passes, avx2_single::passes, avx2::add_products});
#endif
        found.push_back({"baseline", baseline::passes, baseline_single::passes, baseline::add_products});
        return found;
      }();
      return kernels;
    }

    const Passes &passes_for(const std::size_t instruction_set, const Precision precision)
    {
      const Kernel &kernel = usable_kernels()[instruction_set];
      return precision == Precision::floats ? kernel.of_floats : kernel.of_doubles;
    }
  }

  std::vector<std::string> instruction_sets()
  {
    std::vector<std::string> names;
    for (const Kernel &kernel : usable_kernels())
      names.push_back(kernel.name);
    return names;
  }

  template <typename Number>
  const Functions<Number> &functions_for([[maybe_unused]] const std::size_t instruction_set,
                                         [[maybe_unused]] const Precision precision)
  {
    if constexpr (std::is_same_v<Number, Dual>)
      return dual::functions;
    else
      return *passes_for(instruction_set, precision).sweeps;
  }

  template <typename Number>
  const Functions<Number> &thermal_functions_for([[maybe_unused]] const std::size_t instruction_set,
                                                 [[maybe_unused]] const Precision precision)
  {
    if constexpr (std::is_same_v<Number, Dual>)
      return dual::thermal_functions;
    else
      return *passes_for(instruction_set, precision).thermal_sweeps;
  }

  const FrontFunctions &front_functions(const std::size_t instruction_set, const Precision precision)
  {
    return *passes_for(instruction_set, precision).fronts;
  }

  const TracerFunctions &tracer_functions(const std::size_t instruction_set, const Precision precision)
  {
    return *passes_for(instruction_set, precision).tracers;
  }

  Blend blend_function(const std::size_t instruction_set, const Precision precision)
  {
    return *passes_for(instruction_set, precision).blend;
  }

  AddProducts product_function(const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].products;
  }

  template <typename Number>
  void *scratch_of_thread(const Precision precision)
  {
    // A pass may read what an earlier one has left, and the bits of a double need not be finite as floats.
    thread_local std::shared_ptr<void> of_doubles, of_floats;
    std::shared_ptr<void> &memory = precision == Precision::floats ? of_floats : of_doubles;
    if (!memory)
      memory = allocate_zeroed(scratch_bytes<Number>);
    return memory.get();
  }

  template const Functions<Real> &functions_for(std::size_t, Precision);
  template const Functions<Dual> &functions_for(std::size_t, Precision);
  template const Functions<Real> &thermal_functions_for(std::size_t, Precision);
  template const Functions<Dual> &thermal_functions_for(std::size_t, Precision);
  template void *scratch_of_thread<Real>(Precision);
  template void *scratch_of_thread<Dual>(Precision);
}
