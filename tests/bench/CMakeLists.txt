# Built on demand, by scripts/bench.
if(EXADEVS_SMPI)
  # smpirun loads the program once for each rank.
  add_library(bench-driver MODULE EXCLUDE_FROM_ALL driver.cpp)
  set_target_properties(bench-driver PROPERTIES PREFIX "" SUFFIX "")
  target_link_options(bench-driver PRIVATE -Wl,-Bsymbolic)
else()
  add_executable(bench-driver EXCLUDE_FROM_ALL driver.cpp)
endif()
target_link_libraries(bench-driver PRIVATE exadevs::mpi exadevs::models)
set_target_properties(bench-driver PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
