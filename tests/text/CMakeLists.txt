exadevs_test(text_test
  SOURCES error_test.cpp files_test.cpp table_test.cpp
  LIBRARIES exadevs::text_files)
