exadevs_library(text error.cpp suggest.cpp)
