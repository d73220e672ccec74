exadevs_library(time arithmetic.cpp floating.cpp interval.cpp parse.cpp print.cpp symbolic.cpp wide.cpp)
target_link_libraries(exadevs_time PUBLIC Boost::headers)
