exadevs_test(blocks_test SOURCES typed_test.cpp LIBRARIES exadevs::cli)
# Every block instantiates a pool, so optimising would treble the time.
target_compile_options(blocks_test PRIVATE ${exadevs_quick_build})

find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic behaviour distributions explore files reference statistics tracers)
  add_test(NAME blocks.${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(blocks.${topic} PROPERTIES
    TIMEOUT 600
    ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
