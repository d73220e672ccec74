exadevs_library(models
  catalog.cpp
  classics/processor.cpp
  classics/tick_counter.cpp
  classics/traffic_light.cpp
  classics/zero_burst.cpp
  devstone/devstone.cpp
  phold/phold.cpp
  queue_network/queue_network.cpp)
target_link_libraries(exadevs_models PUBLIC exadevs::core)
exadevs_tuning(exadevs_models)
# GCC sees reads past the end in Boost's small_vector.
target_compile_options(exadevs_models PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
