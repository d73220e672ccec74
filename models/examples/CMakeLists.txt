# The programs of docs/tutorials/4-cpp.md, which link as a user's own would.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

add_executable(stepping stepping.cpp)
target_link_libraries(stepping PRIVATE exadevs::core)
exadevs_warnings(stepping)

if(EXADEVS_MPI)
  add_executable(workshop workshop.cpp)
  target_link_libraries(workshop PRIVATE exadevs::cli)
  exadevs_warnings(workshop)
endif()
