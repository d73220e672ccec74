exadevs_test(random_models_test SOURCES random_models_test.cpp LIBRARIES test_support)
exadevs_test(protocol_test SOURCES protocol_test.cpp LIBRARIES test_support)

add_executable(launched_test launched_test.cpp)
target_compile_options(launched_test PRIVATE ${exadevs_test_build})
target_link_libraries(launched_test PRIVATE test_support GTest::gmock)
add_dependencies(library_tests launched_test)
foreach(ranks 1 2 3 5)
  add_test(NAME Launched.On${ranks}Ranks
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:launched_test>)
  set_tests_properties(Launched.On${ranks}Ranks PROPERTIES
    LABELS library TIMEOUT 180 PROCESSORS ${ranks} ENVIRONMENT EXADEVS_TEST_RANKS=${ranks})
endforeach()

add_executable(spawner spawner.cpp)
target_compile_options(spawner PRIVATE ${exadevs_test_build})
target_link_libraries(spawner PRIVATE exadevs::mpi)
exadevs_python_tests(mpi spawn)
