exadevs_test(time_test
  SOURCES time_test.cpp property_test.cpp irrational_test.cpp scaled_test.cpp safe_float_test.cpp
          safe_float_optimized.cpp
  LIBRARIES exadevs::time Boost::serialization)
target_compile_options(time_test PRIVATE ${exadevs_quick_build})
set_source_files_properties(safe_float_optimized.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O3;-ffp-contract=fast;-fno-math-errno;-fno-trapping-math")

exadevs_python_tests(time irrational types)
