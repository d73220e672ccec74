exadevs_library(time arithmetic.cpp floating.cpp parse.cpp print.cpp wide.cpp)
target_link_libraries(exadevs_time PRIVATE Boost::headers)
