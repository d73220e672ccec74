# A sanitized library would need the same flags in its users.
if(NOT EXADEVS_SANITIZE)
  exadevs_python_tests(packaging debian fetch install)
  set_property(TEST packaging.debian packaging.fetch packaging.install APPEND PROPERTY ENVIRONMENT
    CXX=${CMAKE_CXX_COMPILER} CC=${CMAKE_C_COMPILER})
endif()

# The tests build it outside the checkout. Here it is only known, so that it is linted.
add_library(two_ranks OBJECT EXCLUDE_FROM_ALL two_ranks.cpp)
target_include_directories(two_ranks PRIVATE ${PROJECT_SOURCE_DIR}/models/examples)
target_link_libraries(two_ranks PRIVATE exadevs::mpi)
