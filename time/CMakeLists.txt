exadevs_library(time
  arithmetic.cpp
  constants.cpp
  enclosure.cpp
  floating.cpp
  formula.cpp
  interval.cpp
  irrational.cpp
  parse.cpp
  print.cpp
  safe_float.cpp
  scaled.cpp
  scales.cpp
  symbolic.cpp
  wide.cpp)
target_link_libraries(exadevs_time PUBLIC Boost::headers)
# One batch, so that Boost.Multiprecision is compiled once.
set_target_properties(exadevs_time PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
