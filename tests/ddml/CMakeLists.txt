add_library(ddml_twins STATIC EXCLUDE_FROM_ALL twins.cpp)
target_include_directories(ddml_twins PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(ddml_twins PUBLIC EXADEVS_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(ddml_twins PUBLIC exadevs::ddml)

exadevs_test(ddml_test
  SOURCES check_test.cpp expression_test.cpp model_test.cpp native_test.cpp relay_test.cpp
  LIBRARIES ddml_twins test_support fmt::fmt)
target_compile_options(ddml_test PRIVATE ${exadevs_quick_build})

add_executable(model_file_bench EXCLUDE_FROM_ALL ../bench/model_file_bench.cpp)
target_link_libraries(model_file_bench PRIVATE ddml_twins)

# Debian's python3-jsonschema serves the system's interpreter, which need not be the first on PATH.
find_program(EXADEVS_SCHEMA_PYTHON python3 HINTS /usr/bin REQUIRED)
set(Python3_EXECUTABLE ${EXADEVS_SCHEMA_PYTHON})
foreach(group Examples Schema CommandLine)
  exadevs_python_test(ModelFile${group} examples_test.py ${group})
endforeach()
