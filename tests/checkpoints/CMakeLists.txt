exadevs_test(resume_test SOURCES resume_test.cpp LIBRARIES test_support)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic faults files signals)
  add_test(NAME checkpoints.${topic}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
endforeach()
# These need root, and CTest lists them as skipped without it.
foreach(case FullDisk Network)
  add_test(NAME checkpoints.${case}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/namespaces_test.py -v ${case})
  set_tests_properties(checkpoints.${case} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
endforeach()

get_directory_property(scripts TESTS)
set_tests_properties(${scripts} PROPERTIES
  TIMEOUT 600
  ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE}")
