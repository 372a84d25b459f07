# A deal.II program that uses rswe as a library.
cmake_minimum_required(VERSION 3.18)
project(tracer C CXX)

find_package(rswe REQUIRED)

add_executable(tracer tracer.cc)
target_link_libraries(tracer PRIVATE rswe::rswe)

enable_testing()
add_test(NAME tracer COMMAND tracer)
