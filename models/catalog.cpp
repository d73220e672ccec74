#include <exadevs/models/catalog.hpp>
#include <exadevs/models/classics/classics.hpp>
#include <exadevs/models/devstone/devstone.hpp>
#include <exadevs/models/phold/phold.hpp>

namespace exadevs::models {

Catalog catalog() {
  return {devstone_entry(), phold_entry(), tick_counter_entry(), zero_burst_entry()};
}

}  // namespace exadevs::models
