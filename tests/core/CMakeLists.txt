exadevs_test(core_test
  SOURCES parts_test.cpp simulator_test.cpp values_test.cpp
  LIBRARIES test_support)
