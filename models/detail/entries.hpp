#pragma once

#include <exadevs/core/catalog.hpp>

namespace exadevs::models {

ModelEntry devstone_entry();
ModelEntry phold_entry();

/// An open Jackson network, as a benchmark that looks like a user's model: nested coupled models,
/// five atomic types, struct and string messages, and random delays.
ModelEntry queue_network_entry();

/// Vicino's test of time representations: a slow generator reads out a fast one's ticks.
ModelEntry tick_counter_entry();

/// The example of Ruiz Martin, Trabes and Wainer: two outputs in one instant, which only complete
/// bags deliver together.
ModelEntry zero_burst_entry();

/// Vicino's two examples of uncertain input. The light forgets when it was last pressed; the
/// processor does not, so that its states are infinitely many.
ModelEntry traffic_light_entry();
ModelEntry processor_entry();

}  // namespace exadevs::models
