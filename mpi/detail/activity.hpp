#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include <vector>

namespace exadevs::detail {

/// Guesses how busy each group's atomics are, relative to the others.
///
/// An atomic that zero-delay paths of several lengths lead to wakes once for each length. Only
/// paths on which every message is sure to be passed on count: none through a model that chooses
/// among ports or addresses. With a zero-delay cycle there is no such guess, and all are equal.
std::vector<double> estimate_activity(const FlatModel& model);

}  // namespace exadevs::detail
