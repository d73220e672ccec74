add_executable(sweep_models models.cpp)
target_compile_options(sweep_models PRIVATE ${exadevs_quick_build})
target_link_libraries(sweep_models PRIVATE exadevs::cli)

exadevs_python_tests(sweep local slurm)
