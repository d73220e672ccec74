find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

exadevs_library(cli
  main.cpp
  detail/check_command.cpp
  detail/command_line.cpp
  detail/input_file.cpp
  detail/interruption.cpp
  detail/list.cpp
  detail/mistakes.cpp
  detail/model_source.cpp
  detail/overwriting.cpp
  detail/progress_line.cpp
  detail/resumable_file.cpp
  detail/run_command.cpp
  detail/summary_json.cpp
  detail/summary_text.cpp
  detail/trace/csv.cpp
  detail/trace/filter.cpp
  detail/trace/json_lines.cpp
  detail/trace/spool.cpp
  detail/trace/timescale.cpp
  detail/trace/trace.cpp
  detail/trace/vcd.cpp)
target_compile_definitions(exadevs_cli PRIVATE EXADEVS_VERSION="${PROJECT_VERSION}")
target_link_libraries(exadevs_cli
  PUBLIC exadevs::mpi
  PRIVATE exadevs::ddml exadevs::text_files CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
# Nothing here is hot, and these two libraries take long to optimise.
set_source_files_properties(detail/check_command.cpp detail/command_line.cpp detail/summary_json.cpp
  PROPERTIES COMPILE_OPTIONS -O0)

# Sweeps and their pages are cold too.
exadevs_cold_sources(exadevs_cli
  detail/page/html.cpp
  detail/page/plot.cpp
  detail/sweep/commands.cpp
  detail/sweep/folder.cpp
  detail/sweep/grid.cpp
  detail/sweep/plan.cpp
  detail/sweep/report.cpp
  detail/sweep/rows.cpp
  detail/sweep/slurm.cpp
  detail/sweep/system.cpp)

add_executable(exadevs exadevs.cpp)
target_link_libraries(exadevs PRIVATE exadevs::cli exadevs::models)
set_target_properties(exadevs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
exadevs_warnings(exadevs)
