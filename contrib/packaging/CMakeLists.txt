# Installation, the CMake package and the Debian package.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(rswe_program PROPERTIES INSTALL_RPATH "$ORIGIN/${to_libraries}")
set_target_properties(rswe rswe_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rswe rswe_program)

# These headers are a promise to plugins and embedding programs. The others may change.
# The API reference takes their paths from the property RSWE_INSTALLED_HEADERS.
foreach(header
    base/communicator base/context base/points base/dual base/error base/expression base/field base/json base/log base/parallel base/parameters
    base/plugin base/smooth_in_time base/smoothness base/surface base/vector
    bathymetry/interface boundary/interface boundary/trace flow/interface
    forcing/interface mesh/coarse_mesh mesh/interface output/folder output/interface output/solution
    simulation/options simulation/simulation simulation/state_function)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${PROJECT_SOURCE_DIR}/include/rswe/${header}.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rswe/${folder})
  set_property(TARGET rswe APPEND PROPERTY RSWE_INSTALLED_HEADERS ${PROJECT_SOURCE_DIR}/include/rswe/${header}.h)
endforeach()
install(FILES ${PROJECT_BINARY_DIR}/include/rswe/base/build.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rswe/base)
set_property(TARGET rswe APPEND PROPERTY RSWE_INSTALLED_HEADERS ${PROJECT_BINARY_DIR}/include/rswe/base/build.h)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rswe)
configure_package_config_file(rsweConfig.cmake.in rsweConfig.cmake INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(rsweConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rsweConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/rsweConfigVersion.cmake
        DESTINATION ${package_folder})

# The cases include each other by relative paths, so the folders stay side by side.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/prm ${PROJECT_SOURCE_DIR}/doc ${PROJECT_SOURCE_DIR}/contrib/examples
        DESTINATION ${CMAKE_INSTALL_DATADIR}/rswe PATTERN reference EXCLUDE)
install(PROGRAMS ${PROJECT_SOURCE_DIR}/contrib/render.py ${PROJECT_SOURCE_DIR}/contrib/okushiri_runup.py
        DESTINATION ${CMAKE_INSTALL_DATADIR}/rswe)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/CITATION.cff
        DESTINATION ${CMAKE_INSTALL_DATADIR}/rswe)
install(FILES rswe.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rswe developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Rotating shallow water solver with provably stable open boundaries")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# GDAL is loaded on demand, so the search for shared libraries does not find it. The examples need the relief.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ferret-datasets, gdal-bin, libudunits2-data")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libdeal.ii-dev, cmake, g++, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview, python3-paraview, python3-matplotlib")
include(CPack)
