# Built on demand, by scripts/bench.
if(EXADEVS_SMPI)
  # smpirun loads the program once for each rank.
  add_library(bench-driver MODULE EXCLUDE_FROM_ALL driver.cpp smpi/receives.cpp)
  set_target_properties(bench-driver PROPERTIES PREFIX "" SUFFIX "")
  target_link_options(bench-driver PRIVATE -Wl,-Bsymbolic)
  add_library(bench-clock MODULE EXCLUDE_FROM_ALL smpi/clock.cpp)
  set_target_properties(bench-clock PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(bench-driver PRIVATE MPI::MPI_CXX)
  add_dependencies(bench-driver bench-clock)
else()
  add_executable(bench-driver EXCLUDE_FROM_ALL driver.cpp)
  # Never built, but known, so that they are linted.
  add_library(bench-smpi OBJECT EXCLUDE_FROM_ALL smpi/clock.cpp smpi/receives.cpp)
  target_link_libraries(bench-smpi PRIVATE MPI::MPI_CXX)
endif()
target_link_libraries(bench-driver PRIVATE exadevs::mpi exadevs::models)
set_target_properties(bench-driver PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
