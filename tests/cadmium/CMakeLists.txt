# As users' programs are built: C++17, with nothing but the one target.
foreach(name models cells)
  add_executable(cadmium_${name} ${name}.cpp)
  set_target_properties(cadmium_${name} PROPERTIES CXX_STANDARD 17)
  target_compile_options(cadmium_${name} PRIVATE -O0)
  target_link_libraries(cadmium_${name} PRIVATE exadevs::cadmium)
  exadevs_warnings(cadmium_${name})
endforeach()
target_link_libraries(cadmium_cells PRIVATE nlohmann_json::nlohmann_json)

exadevs_python_tests(cadmium cells models ranks)
