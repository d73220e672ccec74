exadevs_library(core
  catalog.cpp
  distribution.cpp
  inputs.cpp
  random.cpp
  results.cpp
  simulator.cpp
  state_fields.cpp
  time_types.cpp
  detail/arena.cpp
  detail/calendar.cpp
  detail/codec.cpp
  detail/digest.cpp
  detail/distribution_families.cpp
  detail/event_list.cpp
  detail/flat_model.cpp
  detail/kernel.cpp
  detail/network.cpp
  detail/parse.cpp
  detail/pages.cpp
  detail/parcels.cpp
  detail/path_finder.cpp
  detail/placement.cpp
  detail/pools.cpp
  detail/port_access.cpp
  detail/post.cpp
  detail/resolve_couplings.cpp
  detail/routes.cpp
  detail/share.cpp
  detail/snapshot.cpp
  detail/stepper.cpp
  detail/turns.cpp
  detail/value_type.cpp
  detail/witness.cpp
  detail/workspace.cpp)
target_link_libraries(exadevs_core
  PUBLIC exadevs::time exadevs::text Boost::serialization
  PRIVATE fmt::fmt found::random123)
exadevs_tuning(exadevs_core)
# Boost.Math takes twice as long at -O3, and gains little.
set_source_files_properties(detail/distribution_families.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
