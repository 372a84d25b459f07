cmake_minimum_required(VERSION 3.18)

# deal.II knows these two build types only, and reads the choice in the macro below.
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
deal_ii_initialize_cached_variables()
project(rswe VERSION 0.2.0 LANGUAGES C CXX)

foreach(feature MPI HDF5 LAPACK MUPARSER TRILINOS ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "rswe needs a deal.II that was configured with DEAL_II_WITH_${feature}=ON.")
  endif()
endforeach()

# Trilinos can be built with any choice of its packages, and deal.II links those that it finds.
foreach(header Sacado_Fad_SFad.hpp AnasaziBlockKrylovSchurSolMgr.hpp zoltan.h)
  find_file(RSWE_FOUND_${header} ${header} HINTS ${DEAL_II_INCLUDE_DIRS} ${DEAL_II_TRILINOS_INCLUDE_DIRS} PATH_SUFFIXES trilinos)
  mark_as_advanced(RSWE_FOUND_${header})
  if(NOT RSWE_FOUND_${header})
    message(FATAL_ERROR "rswe needs the Trilinos packages Sacado, Anasazi and Zoltan, and finds no ${header}. "
                        "Build Trilinos with all three, and deal.II with that Trilinos.")
  endif()
endforeach()

option(RSWE_WERROR "Treat warnings as errors" OFF)
option(RSWE_TESTS "Build the tests" OFF)
option(RSWE_SANITIZE "Check assertions, memory accesses and undefined behaviour" OFF)
option(RSWE_UNITY_BUILD "Compile each folder as one unit, which takes half as long" ON)
set(RSWE_TEST_DATA "" CACHE PATH "Published records and grids for the tests that need them")

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)
find_program(RSWE_LLD ld.lld)

# These hold for the kernel too, which takes no flags from deal.II.
if(RSWE_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL Debug)
  add_compile_definitions(RSWE_ASSERTIONS)
endif()
if(RSWE_SANITIZE)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# Reading these takes most of the time that a small file needs to compile.
set(RSWE_COMMON_HEADERS <algorithm> <array> <cmath> <complex> <filesystem> <fstream> <functional> <iomanip> <map> <memory>
                        <mutex> <optional> <set> <sstream> <string> <vector>)

function(rswe_setup_target target)
  deal_ii_setup_target(${target})
  # Options that follow deal.II's take precedence over them.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-g0 -fno-unroll-all-loops> -fno-math-errno -fopenmp-simd -Wno-missing-braces
                                           $<$<BOOL:${RSWE_WERROR}>:-Werror> $<$<BOOL:${RSWE_SANITIZE}>:-O0>)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include)
  if(RSWE_LLD)
    target_link_libraries(${target} -fuse-ld=lld)
  endif()
endfunction()

add_subdirectory(source)
add_subdirectory(contrib/packaging)
add_subdirectory(doc/reference)

if(RSWE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
