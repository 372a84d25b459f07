find_package(GTest REQUIRED)


# One program, because each takes half a second to load deal.II's libraries.
file(GLOB sources CONFIGURE_DEPENDS *.cc support/*.cc)
add_executable(rswe_tests ${sources})
rswe_setup_target(rswe_tests)
target_link_libraries(rswe_tests rswe GTest::gmock GTest::gtest)
target_compile_options(rswe_tests PRIVATE $<$<CONFIG:Release>:-O0>)

set_source_files_properties(support/files.cc PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";PROGRAM=\"$<TARGET_FILE:rswe_program>\";DATA_DIR=\"${RSWE_TEST_DATA}\"")
add_dependencies(rswe_tests rswe_program)

# Each suite is a test. Those whose names start with Long are studies, and those with Published need RSWE_TEST_DATA.
foreach(source ${sources})
  file(STRINGS ${source} tests REGEX "^ *TEST\\(")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  list(TRANSFORM tests REPLACE "^ *TEST\\(([A-Za-z0-9]+),.*" "\\1")
  list(APPEND suites ${tests})
endforeach()
list(REMOVE_DUPLICATES suites)
foreach(suite ${suites})
  add_test(NAME ${suite} COMMAND rswe_tests --gtest_filter=${suite}.*)
  if(suite MATCHES "^Long")
    set_tests_properties(${suite} PROPERTIES LABELS long TIMEOUT 3600)
  endif()
  set_tests_properties(${suite} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

add_test(NAME KernelSymbols COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/kernel_symbols ${PROJECT_BINARY_DIR}/source)
add_test(NAME ParaView COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/paraview $<TARGET_FILE:rswe_program>)
add_test(NAME Installation COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installation ${PROJECT_BINARY_DIR})
set_tests_properties(ParaView PROPERTIES SKIP_RETURN_CODE 77)
set_tests_properties(Installation PROPERTIES COST 100)
