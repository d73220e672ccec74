exadevs_library(blocks detail/make_flow.cpp detail/make_others.cpp detail/statistics.cpp detail/studio.cpp)
target_link_libraries(exadevs_blocks PUBLIC exadevs::ddml PRIVATE exadevs::text_files fmt::fmt)
exadevs_tuning(exadevs_blocks)
target_compile_options(exadevs_blocks PRIVATE $<$<CONFIG:Release>:-O2>)
# Some forty models in one file: more optimisation would cost much and gain little.
set_source_files_properties(detail/make_others.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
exadevs_cold_sources(exadevs_blocks
  library.cpp detail/define_routing.cpp detail/define_sources.cpp detail/define_values.cpp
  detail/effect.cpp)
