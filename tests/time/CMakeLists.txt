exadevs_test(time_test SOURCES time_test.cpp property_test.cpp
             LIBRARIES exadevs::time Boost::serialization)
