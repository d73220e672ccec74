#include "division.hpp"

#include <exadevs/mpi/detail/partition.hpp>

#include "footprint.hpp"
#include "launch.hpp"

#include <numeric>

namespace exadevs::compat {
namespace {

bool can_be_cut(const Cast& cast, const Wire& wire) {
  const PortInterface& from = *cast.origin_of(wire);
  return typeid(from) == typeid(*wire.to) && Access::is_portable(from);
}

/// For each actor, the first of those that wires which cannot be cut join it to.
std::vector<AtomicId> find_leaders(const Cast& cast) {
  std::vector<AtomicId> leaders(cast.actors.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](AtomicId id) {
    while (leaders[id] != id) id = leaders[id] = leaders[leaders[id]];
    return id;
  };
  for (AtomicId id = 0; id < leaders.size(); ++id) {
    const Range wires = cast.actors[id].wires;
    for (const Wire& wire : std::span(cast.wires).subspan(wires.first, wires.size())) {
      if (wire.sender == none || can_be_cut(cast, wire)) continue;
      const auto [first, second] = std::minmax({leader_of(id), leader_of(wire.sender)});
      leaders[second] = first;
    }
  }
  for (AtomicId id = 0; id < leaders.size(); ++id) leaders[id] = leader_of(id);
  return leaders;
}

/// Fills rank 0 up to its share, and then the others evenly, with groups in the order of `owners`.
void rebalance(Owners& owners, const std::vector<std::size_t>& sizes, Index ranks) {
  std::vector<AtomicId> groups;
  std::size_t left = 0;
  for (AtomicId id = 0; id < sizes.size(); ++id) {
    if (sizes[id] != 0) groups.push_back(id);
    left += sizes[id];
  }
  std::ranges::stable_sort(groups, {}, [&](AtomicId id) { return owners[id]; });
  std::size_t load = sizes.size() - left;
  Index rank = 0;
  for (const AtomicId group : groups) {
    const bool is_full = load * (ranks - rank) >= load + left;
    if (is_full && rank + 1 < ranks) {
      ++rank;
      load = 0;
    }
    owners[group] = rank;
    load += sizes[group];
    left -= sizes[group];
  }
}

}  // namespace

Owners divide_cast(const Cast& cast, const detail::FlatModel& model, Index ranks) {
  Owners owners;
  for (const auto& piece : detail::partition_with_metis(model, ranks))
    owners.insert(owners.end(), piece.count, piece.rank);

  const std::vector<AtomicId> leaders = find_leaders(cast);
  std::vector<bool> homebound = find_homebound(cast, launch::is_trusted());
  for (AtomicId id = 0; id < leaders.size(); ++id) {
    if (homebound[id]) homebound[leaders[id]] = true;
  }
  // The sizes of the groups that can move, by leader.
  std::vector<std::size_t> sizes(leaders.size());
  for (const AtomicId leader : leaders) sizes[leader] += homebound[leader] ? 0 : 1;
  if (std::ranges::count(sizes, 1) != std::ssize(sizes)) rebalance(owners, sizes, ranks);
  for (AtomicId id = 0; id < leaders.size(); ++id)
    owners[id] = homebound[leaders[id]] ? 0 : owners[leaders[id]];
  return owners;
}

}  // namespace exadevs::compat
