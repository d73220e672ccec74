#include <exadevs/core/detail/turns.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

/// The first number in `range` for which `is_before` is false.
template <class IsBefore>
Index search(Range range, IsBefore is_before) {
  while (!range.empty()) {
    const Index middle = range.first + range.size() / 2;
    range = is_before(middle) ? Range{middle + 1, range.last} : Range{range.first, middle};
  }
  return range.first;
}

}  // namespace

Turns::Turns(const FlatModel& model)
    : model_(model),
      has_selects_(std::any_of(model.scopes.begin(), model.scopes.end(), [](const Scope& scope) {
        return !scope.network->priority.empty() || !scope.network->flags.empty();
      })) {}

void Turns::wait(AtomicId id, NodeId node) {
  own_.emplace(id, node);
  changes_.push_back({id, true});
}

void Turns::leave(AtomicId id) {
  if (own_.erase(id) != 0) changes_.push_back({id, false});
}

void Turns::clear() {
  own_.clear();
  changes_.clear();
  all_.clear();
}

void Turns::apply(const std::vector<Change>& changes) {
  for (const auto [id, waits] : changes) {
    if (waits) {
      all_.insert(id);
    } else {
      all_.erase(id);
    }
  }
}

std::optional<NodeId> Turns::choose() const {
  if (all_.empty()) return std::nullopt;
  const auto found = own_.find(has_selects_ ? select() : *all_.begin());
  return found == own_.end() ? std::nullopt : std::optional(found->second);
}

AtomicId Turns::first_waiting(Range atomics) const {
  const auto found = all_.lower_bound(atomics.first);
  return found != all_.end() && *found < atomics.last ? *found : none;
}

Index Turns::member_with(Index scope, AtomicId id) const {
  const auto members = static_cast<Index>(model_.scopes[scope].network->members.size());
  return search({0, members},
                [&](Index member) { return model_.atomics_of(scope, member).last <= id; });
}

Index Turns::select_member(Index scope) const {
  const Network& network = *model_.scopes[scope].network;
  const Range all = model_.scopes[scope].atomics;
  for (const SelectFlag& flag : network.flags) {
    // Walks the imminent members in order for as long as they are the flag's.
    AtomicId id = first_waiting(all);
    auto member = flag.imminent.begin();
    for (; member != flag.imminent.end() && id != none && member_with(scope, id) == *member;
         ++member) {
      id = first_waiting({model_.atomics_of(scope, *member).last, all.last});
    }
    if (member == flag.imminent.end() && id == none) return flag.chosen;
  }
  for (const Index member : network.priority) {
    if (first_waiting(model_.atomics_of(scope, member)) != none) return member;
  }
  return member_with(scope, first_waiting(all));
}

AtomicId Turns::select() const {
  for (Index scope = 0;;) {
    const Index number = select_member(scope);
    const AtomicId id = first_waiting(model_.atomics_of(scope, number));
    const Member& member = model_.scopes[scope].network->members[number];
    if (member.atomics) return id;
    const Index first = model_.child(scope, number);
    scope = search({first, first + static_cast<Index>(member.count)},
                   [&](Index element) { return model_.scopes[element].atomics.last <= id; });
  }
}

}  // namespace exadevs::detail
