find_package(GTest REQUIRED)

add_library(faulty_plugins MODULE plugins/faulty.cc)
add_library(example_plugin MODULE ${PROJECT_SOURCE_DIR}/contrib/examples/plugin/absorber.cc)
add_executable(mpi_host plugins/host.cc)

# One program, because each takes half a second to load deal.II's libraries.
file(GLOB sources CONFIGURE_DEPENDS *.cc support/*.cc)
add_executable(rswe_tests ${sources})
target_link_libraries(rswe_tests GTest::gmock GTest::gtest)
target_precompile_headers(rswe_tests PRIVATE ${RSWE_COMMON_HEADERS} <gmock/gmock.h>)
add_dependencies(rswe_tests rswe_program faulty_plugins example_plugin)

foreach(target rswe_tests faulty_plugins example_plugin mpi_host)
  rswe_setup_target(${target})
  target_link_libraries(${target} rswe)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O0>)
endforeach()

set(paths SOURCE_DIR="${PROJECT_SOURCE_DIR}" PROGRAM="$<TARGET_FILE:rswe_program>" DATA_DIR="${RSWE_TEST_DATA}"
          FAULTY_PLUGINS="$<TARGET_FILE:faulty_plugins>")
set_source_files_properties(support/files.cc PROPERTIES COMPILE_DEFINITIONS "${paths}")
set_source_files_properties(thermal_runs.cc PROPERTIES COMPILE_DEFINITIONS EXAMPLE_PLUGIN="$<TARGET_FILE:example_plugin>")

file(GENERATE OUTPUT suites.cmake INPUT suites.cmake.in)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/suites.cmake)

foreach(set avx2 avx512 avx2_single avx512_single)
  if(TARGET kernel_${set})
    add_test(NAME KernelSymbols.${set} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/kernel_symbols ${set} $<TARGET_OBJECTS:kernel_${set}>)
  endif()
endforeach()

add_test(NAME HostMpi COMMAND mpirun --oversubscribe -np 3 $<TARGET_FILE:mpi_host>)
set_tests_properties(HostMpi PROPERTIES TIMEOUT 200 ENVIRONMENT
  "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_pml=ob1;OMPI_MCA_btl=self,vader")
add_test(NAME ParaView COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/paraview $<TARGET_FILE:rswe_program>)
add_test(NAME Installation COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installation ${PROJECT_BINARY_DIR})
set_tests_properties(ParaView PROPERTIES SKIP_RETURN_CODE 77)
set_tests_properties(Installation PROPERTIES COST 100)
