exadevs_library(gpss
  detail/number.cpp detail/translate/process.cpp
  detail/run/draws.cpp detail/run/evaluate.cpp detail/run/flow.cpp detail/run/lines.cpp
  detail/run/procedures.cpp detail/run/resources.cpp detail/run/scan.cpp detail/run/sets.cpp)
target_link_libraries(exadevs_gpss
  PUBLIC exadevs::core
  PRIVATE exadevs::text_files fmt::fmt)
exadevs_tuning(exadevs_gpss)
exadevs_cold_sources(exadevs_gpss
  gpss.cpp report_text.cpp detail/translate/network.cpp
  detail/run/control.cpp detail/run/faults.cpp detail/run/files.cpp detail/run/report.cpp
  detail/run/state.cpp
  detail/read/blocks.cpp detail/read/builder.cpp detail/read/clauses.cpp
  detail/read/commands.cpp detail/read/compiler.cpp detail/read/procedures.cpp
  detail/read/definitions.cpp detail/read/dialect.cpp detail/read/expression.cpp
  detail/read/folder.cpp detail/read/input_output.cpp detail/read/operands.cpp
  detail/read/saved.cpp detail/read/source.cpp detail/read/source_program.cpp
  detail/read/statements.cpp detail/read/vocabulary.cpp)
# One batch, as its headers and their templates cost more than most of its files.
set_target_properties(exadevs_gpss_cold PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
