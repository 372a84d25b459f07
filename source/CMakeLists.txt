find_package(Boost REQUIRED COMPONENTS program_options)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB REQUIRED)
find_path(UDUNITS2_INCLUDE_DIR udunits2.h PATH_SUFFIXES udunits2)
find_library(UDUNITS2_LIBRARY udunits2)
if(NOT UDUNITS2_INCLUDE_DIR OR NOT UDUNITS2_LIBRARY)
  message(FATAL_ERROR "rswe needs UDUNITS-2. Install it with its headers, or add its prefix to CMAKE_PREFIX_PATH.")
endif()

# A netCDF that autotools have built has no CMake package.
find_package(netCDF CONFIG QUIET)
if(NOT TARGET netCDF::netcdf)
  find_path(NETCDF_INCLUDE_DIR netcdf.h HINTS $ENV{NETCDF_DIR} PATH_SUFFIXES include)
  find_library(NETCDF_LIBRARY netcdf HINTS $ENV{NETCDF_DIR} PATH_SUFFIXES lib lib64)
  if(NOT NETCDF_INCLUDE_DIR OR NOT NETCDF_LIBRARY)
    message(FATAL_ERROR "rswe needs netCDF-C. Install it with its headers, or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  add_library(netCDF::netcdf UNKNOWN IMPORTED)
  set_target_properties(netCDF::netcdf PROPERTIES IMPORTED_LOCATION ${NETCDF_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${NETCDF_INCLUDE_DIR})
endif()

configure_file(${PROJECT_SOURCE_DIR}/include/rswe/base/build.h.in
               ${PROJECT_BINARY_DIR}/include/rswe/base/build.h)

# A new plugin is a new file and nothing else, so the sources are found rather than listed.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/source/(main|kernel/simd.*)\\.cc$")

# Shared, because the linker would drop self-registering plugins from a static library.
add_library(rswe SHARED ${sources})
rswe_setup_target(rswe)
# Binaries are compatible only within a minor release.
set_target_properties(rswe PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_link_libraries(rswe Boost::program_options netCDF::netcdf nlohmann_json::nlohmann_json ZLIB::ZLIB ${UDUNITS2_LIBRARY}
                      ${CMAKE_DL_LIBS})
target_include_directories(rswe SYSTEM PRIVATE ${UDUNITS2_INCLUDE_DIR})
target_compile_options(rswe PRIVATE -fno-semantic-interposition)
target_precompile_headers(rswe PRIVATE ${RSWE_COMMON_HEADERS})

# The benchmark runs some of the cases in prm, which it seeks from the folder of the library.
file(RELATIVE_PATH installed_cases ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/rswe/prm)
file(RELATIVE_PATH cases_of_build ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/prm)
set_source_files_properties(commands/timed_run.cc PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
                            "RSWE_INSTALLED_CASES=\"${installed_cases}\";RSWE_CASES_OF_BUILD=\"${cases_of_build}\"")

# Most of the time would go into reading the same headers and instantiating the same templates in each file. So a folder is
# compiled as one unit, as contrib/tidy.py checks it. A source that defines a macro stays alone.
if(RSWE_UNITY_BUILD)
  set_target_properties(rswe PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes the included sources for headers, whose classes should not use unnamed namespaces.
  target_compile_options(rswe PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source ${sources})
    file(STRINGS ${source} macros REGEX "^#define ")
    file(RELATIVE_PATH folder ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    get_filename_component(folder ${folder} DIRECTORY)
    string(MAKE_C_IDENTIFIER ${folder} group)
    if(NOT macros)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endif()

set(RSWE_KERNEL_OPTIMIZATION $<IF:$<BOOL:${RSWE_SANITIZE}>,-O0,-O3>)

# The kernel is compiled once for each instruction set and precision, and the program picks one for each run.
function(rswe_add_kernel name scalar)
  set(target kernel_${name})
  add_library(${target} OBJECT kernel/simd.cc kernel/simd_thermal.cc kernel/simd_fronts.cc kernel/simd_tracers.cc
                               kernel/simd_blend.cc)
  if(scalar STREQUAL double)
    target_sources(${target} PRIVATE kernel/simd_products.cc)
  endif()
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_STANDARD 17)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${target} PRIVATE RSWE_INSTRUCTION_SET=${name} RSWE_SCALAR=${scalar})
  # Only explicit multiply-adds may fuse, or a node's bits would depend on the loop that it falls in.
  # Unswitching would multiply the loops, and an induction variable for each array would not fit into registers.
  target_compile_options(${target} PRIVATE ${RSWE_KERNEL_OPTIMIZATION} -ffp-contract=off -fno-math-errno -fno-unswitch-loops -fno-ivopts -Wall -Wextra
                                           $<$<BOOL:${RSWE_WERROR}>:-Werror> ${ARGN})
  target_sources(rswe PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

function(rswe_add_kernels instruction_set)
  rswe_add_kernel(${instruction_set} double ${ARGN})
  rswe_add_kernel(${instruction_set}_single float ${ARGN})
  string(TOUPPER RSWE_HAS_${instruction_set}_KERNEL macro)
  set_property(SOURCE kernel/instruction_set.cc APPEND PROPERTY COMPILE_DEFINITIONS ${macro})
endfunction()

set_source_files_properties(kernel/instruction_set.cc PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
rswe_add_kernels(baseline)
# With sanitizers each kernel takes minutes to compile, and one of them shows the same indices as all.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT RSWE_SANITIZE)
  rswe_add_kernels(avx2 -mavx2 -mfma)
  rswe_add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()

add_executable(rswe_program main.cc)
rswe_setup_target(rswe_program)
target_link_libraries(rswe_program rswe)
set_target_properties(rswe_program PROPERTIES OUTPUT_NAME rswe RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
