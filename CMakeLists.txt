cmake_minimum_required(VERSION 3.20)
project(exadevs VERSION 0.1.0 LANGUAGES C CXX)

option(EXADEVS_TESTS "Build the tests" OFF)
option(EXADEVS_WERROR "Treat warnings in the product's sources as errors" OFF)
option(EXADEVS_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(EXADEVS_FUZZ "Build the libFuzzer targets; needs Clang" OFF)

include(cmake/settings.cmake)
include(cmake/library.cmake)

find_package(Boost 1.74 REQUIRED COMPONENTS serialization)
find_package(fmt REQUIRED)

# Each folder links only to folders above it in this list.
add_subdirectory(time)
add_subdirectory(text)
add_subdirectory(core)
add_subdirectory(mpi)
add_subdirectory(models/ddml)
add_subdirectory(models)
add_subdirectory(cli)
add_subdirectory(models/examples)

if(EXADEVS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EXADEVS_TESTS OR EXADEVS_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
