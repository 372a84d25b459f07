#include <rswe/kernel/fronts.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/kernel/products.h>
#include <rswe/kernel/tracers.h>

namespace rswe::kernel
{
  namespace avx512
  {
    extern const Functions<double> functions, thermal_functions;
    extern const FrontFunctions front_functions;
    extern const TracerFunctions tracer_functions;
    extern const AddProducts add_products;
  }
  namespace avx2
  {
    extern const Functions<double> functions, thermal_functions;
    extern const FrontFunctions front_functions;
    extern const TracerFunctions tracer_functions;
    extern const AddProducts add_products;
  }
  namespace baseline
  {
    extern const Functions<double> functions, thermal_functions;
    extern const FrontFunctions front_functions;
    extern const TracerFunctions tracer_functions;
    extern const AddProducts add_products;
  }
  namespace dual
  {
    extern const Functions<Dual> functions, thermal_functions;
  }

  namespace
  {
    struct Kernel
    {
      std::string name;
      Functions<double> sweeps;
      Functions<double> thermal_sweeps;
      FrontFunctions fronts;
      TracerFunctions tracers;
      AddProducts products;
    };
    using Kernels = std::vector<Kernel>;

    const Kernels &usable_kernels()
    {
      static const Kernels kernels = []
      {
        Kernels found;
#ifdef RSWE_HAS_AVX_KERNELS
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
          found.push_back({"avx512", avx512::functions, avx512::thermal_functions, avx512::front_functions,
                           avx512::tracer_functions, avx512::add_products});
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
          found.push_back({"avx2", avx2::functions, avx2::thermal_functions, avx2::front_functions,
                           avx2::tracer_functions, avx2::add_products});
#endif
        found.push_back({"baseline", baseline::functions, baseline::thermal_functions,
                         baseline::front_functions, baseline::tracer_functions, baseline::add_products});
        return found;
      }();
      return kernels;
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
  const Functions<Number> &functions_for([[maybe_unused]] const std::size_t instruction_set)
  {
    if constexpr (std::is_same_v<Number, Dual>)
      return dual::functions;
    else
      return usable_kernels()[instruction_set].sweeps;
  }

  template <typename Number>
  const Functions<Number> &thermal_functions_for([[maybe_unused]] const std::size_t instruction_set)
  {
    if constexpr (std::is_same_v<Number, Dual>)
      return dual::thermal_functions;
    else
      return usable_kernels()[instruction_set].thermal_sweeps;
  }

  const FrontFunctions &front_functions(const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].fronts;
  }

  const TracerFunctions &tracer_functions(const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].tracers;
  }

  AddProducts product_function(const std::size_t instruction_set)
  {
    return usable_kernels()[instruction_set].products;
  }

  template <typename Number>
  Number *scratch_of_thread()
  {
    thread_local const std::shared_ptr<void> memory = allocate_zeroed(scratch_size * sizeof(Number));
    return static_cast<Number *>(memory.get());
  }

  template const Functions<double> &functions_for(std::size_t);
  template const Functions<Dual> &functions_for(std::size_t);
  template const Functions<double> &thermal_functions_for(std::size_t);
  template const Functions<Dual> &thermal_functions_for(std::size_t);
  template double *scratch_of_thread();
  template Dual *scratch_of_thread();
}
