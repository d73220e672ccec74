find_package(Threads REQUIRED)

add_library(test_support STATIC
  automaton.cpp
  build.cpp
  cluster.cpp
  comparison.cpp
  faults.cpp
  hierarchy.cpp
  outcome.cpp
  random_blueprint.cpp
  reference.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(test_support PRIVATE ${exadevs_test_build})
target_link_libraries(test_support PUBLIC exadevs::mpi Threads::Threads)
