find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic blocks control draws procedures reading scan translations)
  add_test(NAME gpss.${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(gpss.${topic} PROPERTIES
    TIMEOUT 600
    ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
