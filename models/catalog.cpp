#include <exadevs/models/catalog.hpp>
#include <exadevs/models/detail/entries.hpp>

namespace exadevs::models {

Catalog catalog() {
  return {devstone_entry(),   phold_entry(),     queue_network_entry(), tick_counter_entry(),
          zero_burst_entry(), processor_entry(), traffic_light_entry()};
}

}  // namespace exadevs::models
