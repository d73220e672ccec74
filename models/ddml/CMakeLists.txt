find_package(yaml-cpp REQUIRED)

# These run once for a file rather than once for an event, so they are compiled for a quick build.
set(ddml_reading
  analyse.cpp compile.cpp ddml.cpp document.cpp findings.cpp read.cpp
  detail/inference.cpp detail/lexer.cpp detail/read_behaviour.cpp detail/read_structure.cpp
  detail/reading.cpp detail/state_graph.cpp)
set_source_files_properties(${ddml_reading} PROPERTIES COMPILE_OPTIONS -O0)

exadevs_library(ddml ${ddml_reading}
  build.cpp builtins.cpp domain.cpp evaluate.cpp from_text.cpp instance.cpp source.cpp value.cpp
  detail/arithmetic.cpp detail/machine.cpp)
target_link_libraries(exadevs_ddml
  PUBLIC exadevs::core
  PRIVATE exadevs::text_files yaml-cpp fmt::fmt)
