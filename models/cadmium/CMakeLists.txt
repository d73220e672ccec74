# The headers need only C++17 and none of the kernel's, so nothing of this library's is public.
add_library(exadevs_cadmium
  cells.cpp
  files.cpp
  modelling.cpp
  simulation.cpp
  detail/cast.cpp
  detail/clock.cpp
  detail/decimal.cpp
  detail/division.cpp
  detail/footprint.cpp
  detail/launch.cpp
  detail/program_scan.cpp
  detail/stage.cpp
  detail/tour.cpp
  detail/transcript.cpp)
exadevs_export(exadevs_cadmium INCLUDE_ROOT include)
target_include_directories(exadevs_cadmium PRIVATE include)
target_compile_features(exadevs_cadmium INTERFACE cxx_std_17)
target_link_libraries(exadevs_cadmium PRIVATE exadevs::mpi exadevs::text_files)
set_target_properties(exadevs_cadmium PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(exadevs_cadmium PRIVATE $<$<CONFIG:Release>:-O2>)
exadevs_tuning(exadevs_cadmium)
exadevs_warnings(exadevs_cadmium)
