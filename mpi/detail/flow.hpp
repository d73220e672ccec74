#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include <vector>

namespace exadevs::detail {

/// Orders sets of groups as declared, except that those which send to a set with no delay are
/// brought forward to before it. Where that cannot be, as they form a cycle, nothing moves.
///
/// `set_of` names each group's set by its first group, and so does the result.
std::vector<Index> in_order_of_flow(const FlatModel& model, const std::vector<Index>& set_of);

}  // namespace exadevs::detail
