add_executable(sweep_models models.cpp)
target_compile_options(sweep_models PRIVATE ${exadevs_quick_build})
target_link_libraries(sweep_models PRIVATE exadevs::cli)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(python Python3::Interpreter -B)
add_test(NAME sweep.local COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/local_test.py)
add_test(NAME sweep.slurm COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/slurm_test.py)
set_tests_properties(sweep.local sweep.slurm PROPERTIES
  TIMEOUT 600
  SKIP_RETURN_CODE 77
  ENVIRONMENT
  "EXADEVS_BUILD=${PROJECT_BINARY_DIR};EXADEVS_MPIEXEC=${MPIEXEC_EXECUTABLE};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
