# A sanitized library would need the same flags in its users.
if(NOT EXADEVS_SANITIZE)
  exadevs_python_tests(packaging debian fetch install)
  set_property(TEST packaging.debian packaging.fetch packaging.install APPEND PROPERTY ENVIRONMENT
    CXX=${CMAKE_CXX_COMPILER} CC=${CMAKE_C_COMPILER})
endif()
