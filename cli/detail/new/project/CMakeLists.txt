cmake_minimum_required(VERSION 3.20)
project(@NAME@ LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The hint is the exadevs that wrote this project; -Dexadevs_DIR=FOLDER chooses another.
find_package(exadevs REQUIRED COMPONENTS plugin HINTS @PACKAGE@)

add_library(models MODULE catalog.cpp)
set_target_properties(models PROPERTIES OUTPUT_NAME "@NAME@")
target_link_libraries(models PRIVATE exadevs::plugin)

# A run on the events of test/orders.csv must give the outputs in test/expected.csv.
enable_testing()
add_test(NAME run COMMAND exadevs::exadevs run "@NAME@" --load $<TARGET_FILE:models>
  --until 12 --input ${PROJECT_SOURCE_DIR}/test/orders.csv --output outputs.csv)
add_test(NAME outputs
  COMMAND ${CMAKE_COMMAND} -E compare_files outputs.csv ${PROJECT_SOURCE_DIR}/test/expected.csv)
set_tests_properties(run PROPERTIES FIXTURES_SETUP has_run)
set_tests_properties(outputs PROPERTIES FIXTURES_REQUIRED has_run)
