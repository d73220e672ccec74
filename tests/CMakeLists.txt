find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# What tests the libraries below the command line: the target and the label 'library'.
option(EXADEVS_LIBRARY_TESTS "Build and run the libraries' own tests" ON)
add_custom_target(library_tests)

# Tests are many and short, so compiling them fast matters more than running them fast.
# Clang's -Og is as slow to compile as -O1.
set(exadevs_test_build $<IF:$<CXX_COMPILER_ID:GNU>,-Og,${exadevs_quick_build}>)

# exadevs_test(NAME SOURCES file... LIBRARIES target...): a GoogleTest program, one CTest test a case.
function(exadevs_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(${name} PRIVATE ${exadevs_test_build})
  target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  if(exadevs::cli IN_LIST ARG_LIBRARIES)
    set(label program)
  elseif(EXADEVS_LIBRARY_TESTS)
    set(label library)
    add_dependencies(library_tests ${name})
  else()
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    return()
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 300 LABELS ${label})
endfunction()

set(exadevs_test_environment EXADEVS_BUILD=${PROJECT_BINARY_DIR} EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE}
  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)

# exadevs_python_test(NAME SCRIPT ARGUMENT...): the script can import cli/support.py. CTest lists it
# as skipped if it exits with 77.
function(exadevs_python_test name script)
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES
    TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT "${exadevs_test_environment}")
endfunction()

# exadevs_python_tests(GROUP TOPIC...): each TOPIC_test.py becomes the test GROUP.TOPIC.
function(exadevs_python_tests group)
  foreach(topic IN LISTS ARGN)
    exadevs_python_test(${group}.${topic} ${topic}_test.py)
  endforeach()
endfunction()

add_subdirectory(time)
add_subdirectory(text)
add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(mpi)
add_subdirectory(uncertainty)
add_subdirectory(cli)
add_subdirectory(docs)
add_subdirectory(sweep)
add_subdirectory(web)
add_subdirectory(checkpoints)
add_subdirectory(models)
add_subdirectory(compile_fail)
add_subdirectory(ddml)
add_subdirectory(edit)
add_subdirectory(gpss)
add_subdirectory(blocks)
add_subdirectory(draw)
add_subdirectory(export)
add_subdirectory(cadmium)
add_subdirectory(load)
add_subdirectory(packaging)
