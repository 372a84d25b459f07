# A library of plugins for an installed rswe. Copy this folder to start your own.
cmake_minimum_required(VERSION 3.18)
project(my_plugins C CXX)

find_package(rswe REQUIRED)

rswe_add_plugins(my_plugins absorber.cc bend.cc dean_beach.cc highest_water.cc seiche.cc snowmelt.cc)

enable_testing()
set(case ${PROJECT_SOURCE_DIR}/absorber.prm --set Plugins=$<TARGET_FILE:my_plugins>)
add_test(NAME check COMMAND rswe::program check ${case})
set_tests_properties(check PROPERTIES PASS_REGULAR_EXPRESSION "absorber .* 0.5 +1 +yes +yes +yes")

# A pulse of 1 mm and its reflection of one half add up to 1.5 mm at the absorber.
add_test(NAME run COMMAND rswe::program ${case})
set_tests_properties(run PROPERTIES PASS_REGULAR_EXPRESSION "Highest water: 0.001(49|5)")

# Runs <name>.prm, which explains the number that it must print.
function(add_case name expected)
  add_test(NAME ${name} COMMAND rswe::program ${PROJECT_SOURCE_DIR}/${name}.prm
                                --set Plugins=$<TARGET_FILE:my_plugins> --output output_${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION ${expected})
endfunction()

add_case(bend "Highest water: 0\\.150000 m")
add_case(dean_beach "Highest water: 0\\.0014[012]")
add_case(seiche "Error: l2 = .*, max = [0-9.]+e-(0[7-9]|1[0-9])")
add_case(snowmelt "Highest water: 0\\.001000 m")
