exadevs_library(cli
  main.cpp
  detail/input_file.cpp
  detail/interruption.cpp
  detail/json_text.cpp
  detail/model_source.cpp
  detail/progress_line.cpp
  detail/resumable_file.cpp
  detail/run_command.cpp
  detail/trace/csv.cpp
  detail/trace/filter.cpp
  detail/trace/json_lines.cpp
  detail/trace/spool.cpp
  detail/trace/timescale.cpp
  detail/trace/trace.cpp
  detail/trace/vcd.cpp)
target_compile_definitions(exadevs_cli PRIVATE EXADEVS_VERSION="${PROJECT_VERSION}")
target_link_libraries(exadevs_cli
  PUBLIC exadevs::blocks exadevs::gpss exadevs::uncertainty
  PRIVATE exadevs::ddml exadevs::text_files CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
exadevs_cold_sources(exadevs_cli
  block_files.cpp
  detail/check_command.cpp
  detail/component/conversion.cpp detail/component/converting.cpp detail/component/model_type.cpp
  detail/component/rewiring.cpp detail/load/libraries.cpp detail/load/library_file.cpp
  detail/new/command.cpp
  detail/gpss_component.cpp
  detail/gpss_program.cpp
  detail/library.cpp
  detail/list.cpp
  detail/mistakes.cpp
  detail/overwriting.cpp
  detail/player.cpp
  detail/replicated.cpp
  detail/summary_json.cpp
  detail/summary_text.cpp
  detail/explore/command.cpp
  detail/explore/files.cpp
  detail/explore/report.cpp
  detail/explore/request.cpp
  detail/page/html.cpp
  detail/page/plot.cpp
  detail/tracers/charts.cpp
  detail/tracers/footprint.cpp
  detail/tracers/plot.cpp
  detail/tracers/profile.cpp
  detail/tracers/statistics.cpp
  detail/tracers/traced_run.cpp
  detail/tracers/tracer.cpp)
set_target_properties(exadevs_cli_cold PROPERTIES UNITY_BUILD_BATCH_SIZE 20)
exadevs_cold_part(exadevs_cli commands
  detail/command_line.cpp
  detail/help/completion.cpp
  detail/help/man_page.cpp
  detail/options/help.cpp
  detail/options/model_tools.cpp
  detail/options/simulating.cpp
  detail/options/sweeping.cpp
  detail/sweep/commands.cpp
  detail/sweep/folder.cpp
  detail/sweep/grid.cpp
  detail/sweep/plan.cpp
  detail/sweep/report.cpp
  detail/sweep/rows.cpp
  detail/sweep/slurm.cpp
  detail/sweep/system.cpp)
set_target_properties(exadevs_cli_commands PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

exadevs_cold_part(exadevs_cli draw
  detail/model_program.cpp detail/draw/blocks.cpp detail/draw/command.cpp detail/draw/couplings.cpp
  detail/draw/cuts.cpp detail/draw/graph.cpp detail/draw/ranks.cpp detail/draw/render.cpp
  detail/draw/states.cpp detail/draw/structure.cpp)
exadevs_cold_part(exadevs_cli export
  detail/export/assignment.cpp detail/export/atomic.cpp detail/export/block.cpp
  detail/export/builtins.cpp detail/export/code.cpp detail/export/command.cpp
  detail/export/coupled.cpp detail/export/exporter.cpp detail/export/expressions.cpp
  detail/export/program.cpp detail/export/recipes.cpp detail/export/sorts.cpp detail/export/source.cpp)
set_target_properties(exadevs_cli_export PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_sources(exadevs_cli PRIVATE exported/exported.cpp)
set_source_files_properties(exported/exported.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

add_subdirectory(web)
exadevs_cold_part(exadevs_cli pages
  detail/explore/picture.cpp detail/explore/tree_page.cpp detail/explore/tree_svg.cpp
  detail/page/application.cpp detail/trace/timeline.cpp detail/trace/timeline_page.cpp)
target_link_libraries(exadevs_cli INTERFACE exadevs_web)

if(NOT TARGET found::libevent)
  exadevs_cold_part(exadevs_cli edit detail/edit/absent.cpp)
else()
  target_link_libraries(exadevs_cli PRIVATE found::libevent Threads::Threads)
  exadevs_cold_part(exadevs_cli edit
    detail/edit/access.cpp detail/edit/command.cpp detail/edit/http.cpp detail/edit/model_file.cpp
    detail/edit/server.cpp detail/edit/session.cpp detail/edit/task.cpp)
endif()

add_executable(exadevs exadevs.cpp)
add_executable(exadevs::exadevs ALIAS exadevs)
target_link_libraries(exadevs PRIVATE exadevs::models exadevs::cli)
set_target_properties(exadevs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
exadevs_warnings(exadevs)

include(plugin.cmake)
