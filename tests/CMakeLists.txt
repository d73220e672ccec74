find_package(GTest REQUIRED)
include(GoogleTest)

# exadevs_test(NAME SOURCES file... LIBRARIES target...): a GoogleTest program, one CTest test a case.
function(exadevs_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # Tests are many and short, so compiling them fast matters more than running them fast.
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
endfunction()

add_subdirectory(time)
add_subdirectory(text)
add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(mpi)
add_subdirectory(cli)
add_subdirectory(sweep)
add_subdirectory(models)
add_subdirectory(compile_fail)
add_subdirectory(ddml)
