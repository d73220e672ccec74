exadevs_test(blocks_test SOURCES typed_test.cpp LIBRARIES exadevs::cli)
# Every block instantiates a pool, so optimising would treble the time.
target_compile_options(blocks_test PRIVATE ${exadevs_quick_build})

exadevs_python_tests(blocks behaviour distributions explore files reference statistics tracers)
