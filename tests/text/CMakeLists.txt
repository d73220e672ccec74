exadevs_test(text_test SOURCES error_test.cpp LIBRARIES exadevs::text)
