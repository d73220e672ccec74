find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic server xml)
  add_test(NAME edit.${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(edit.${topic} PROPERTIES
    TIMEOUT 600
    ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endforeach()
