#pragma once

#include <exadevs/core/catalog.hpp>

namespace exadevs::models {

/// An open Jackson network, as a benchmark that looks like a user's model: nested coupled models,
/// five atomic types, struct and string messages, and random delays.
ModelEntry queue_network_entry();

}  // namespace exadevs::models
