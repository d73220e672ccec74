#pragma once

#include <exadevs/core/catalog.hpp>

// Small models from the DEVS literature.
namespace exadevs::models {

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
