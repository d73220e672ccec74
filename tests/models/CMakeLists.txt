exadevs_test(benchmarks_test SOURCES benchmarks_test.cpp LIBRARIES test_support exadevs::models)
