exadevs_test(progress_test SOURCES progress_test.cpp LIBRARIES exadevs::cli)

add_executable(cli_models models.cpp)
target_compile_options(cli_models PRIVATE ${exadevs_quick_build})
target_link_libraries(cli_models PRIVATE exadevs::cli)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(topic failures input run_script summary trace tutorial usage)
  add_test(NAME cli.${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(cli.${topic} PROPERTIES
    TIMEOUT 600
    ENVIRONMENT "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
