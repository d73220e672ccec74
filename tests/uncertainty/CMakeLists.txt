exadevs_test(uncertainty_test
  SOURCES classics_test.cpp file_models_test.cpp random_models_test.cpp region_test.cpp support.cpp
  LIBRARIES test_support exadevs::uncertainty exadevs::models exadevs::ddml fmt::fmt)

exadevs_python_tests(explore command groups)
