#pragma once

#include <exadevs/core/state_fields.hpp>
#include <exadevs/uncertainty/detail/branch.hpp>

#include <set>

// The bound analysis of Vicino, Wainer and Dalle. An order ranks states by some numbers, its keys,
// and an interval of states is all those whose keys lie between the least and the greatest that a
// branch can have. The rest of what the branch knew is forgotten.
namespace exadevs::detail {

/// Throws InputError unless each order is built in or one of the fields.
void check_orders(const std::vector<std::string>& orders, std::set<std::string> fields);

/// Sets the keys of a state or a message under `orders`, which is empty for all.
void mark_orders(Marks& marks, const std::vector<std::string>& orders,
                 const std::vector<Time>& saved, const std::optional<StateFields>& fields,
                 const Time& now);

/// The intersection of the intervals that hold `region` under each order. `marks` are those of all
/// atomic models and messages after the instant at `now`.
Region bound_by_orders(const Region& region, const std::vector<std::string>& orders,
                       const std::vector<const Marks*>& marks, const Alive& alive, const Time& now);

}  // namespace exadevs::detail
