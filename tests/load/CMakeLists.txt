add_library(load_models MODULE models.cpp)
# The project of `exadevs new`, as it is in the repository.
add_library(load_project MODULE ${PROJECT_SOURCE_DIR}/cli/detail/new/project/catalog.cpp)
foreach(library load_models load_project)
  target_compile_options(${library} PRIVATE ${exadevs_quick_build})
  target_link_libraries(${library} PRIVATE exadevs::plugin)
  exadevs_warnings(${library})
endforeach()

exadevs_python_tests(load commands components libraries new)
