exadevs_library(ddml
  detail/build.cpp detail/builtins.cpp detail/domain.cpp detail/draws.cpp detail/evaluate.cpp
  detail/from_text.cpp detail/instance.cpp detail/native.cpp detail/source.cpp detail/value.cpp
  detail/arithmetic.cpp detail/machine.cpp)
target_link_libraries(exadevs_ddml
  PUBLIC exadevs::core
  PRIVATE exadevs::text_files EXPAT::EXPAT yaml-cpp fmt::fmt)
exadevs_tuning(exadevs_ddml)
exadevs_cold_sources(exadevs_ddml
  detail/analyse.cpp detail/compile.cpp ddml.cpp detail/document.cpp detail/findings.cpp
  detail/read.cpp detail/enclosure.cpp detail/inference.cpp detail/lexer.cpp
  detail/read_behaviour.cpp detail/read_native.cpp detail/read_structure.cpp detail/reading.cpp
  detail/relays.cpp detail/state_graph.cpp detail/xml.cpp detail/xml_elements.cpp)
