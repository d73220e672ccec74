#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include "cast.hpp"

namespace exadevs::compat {

/// The rank of each actor.
using Owners = std::vector<Index>;

/// Cuts no wire whose messages are not portable, and leaves homebound actors on rank 0.
Owners divide_cast(const Cast& cast, const detail::FlatModel& model, Index ranks);

}  // namespace exadevs::compat
