exadevs_test(progress_test SOURCES progress_test.cpp LIBRARIES exadevs::cli)

add_executable(cli_models models.cpp)
target_compile_options(cli_models PRIVATE ${exadevs_quick_build})
target_link_libraries(cli_models PRIVATE exadevs::cli)

exadevs_python_tests(cli failures first_use help input run_script summary trace usage)
