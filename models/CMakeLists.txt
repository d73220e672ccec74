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
