exadevs_test(uncertainty_test
  SOURCES classics_test.cpp file_models_test.cpp random_models_test.cpp region_test.cpp support.cpp
  LIBRARIES test_support exadevs::uncertainty exadevs::models exadevs::ddml fmt::fmt)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic command groups)
  add_test(NAME explore.${topic}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(explore.${topic} PROPERTIES
    TIMEOUT 600
    ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endforeach()
