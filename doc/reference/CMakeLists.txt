# The target `reference` writes the API reference of the installed headers into reference/ of the build folder.
# A search that failed is repeated by the next configuration.
find_package(Doxygen QUIET)
if(NOT DOXYGEN_FOUND)
  message(STATUS "Doxygen was not found, so there is no target `reference`.")
  return()
endif()

get_target_property(headers rswe RSWE_INSTALLED_HEADERS)
list(JOIN headers "\" \"" headers)
configure_file(Doxyfile.in Doxyfile @ONLY)

add_custom_target(reference
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${PROJECT_BINARY_DIR}/reference
  COMMAND Doxygen::doxygen ${CMAKE_CURRENT_BINARY_DIR}/Doxyfile
  COMMENT "Writing ${PROJECT_BINARY_DIR}/reference/index.html"
  VERBATIM)
