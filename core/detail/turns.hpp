#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include <map>
#include <optional>
#include <set>
#include <vector>

namespace exadevs::detail {

/// Classic semantics: the imminent atomics wait here, and SELECT lets one go in each step.
/// Every rank knows who waits on all ranks, so each makes the same choice.
class Turns {
 public:
  struct Change {
    AtomicId id;
    bool waits;
  };

  explicit Turns(const FlatModel& model);

  // This rank's atomics.
  void wait(AtomicId id, NodeId node);
  void leave(AtomicId id);
  void clear();
  bool has_waiting() const { return !own_.empty(); }
  bool is_waiting(AtomicId id) const { return own_.contains(id); }

  /// What happened on this rank since the last call; every rank must be told of it.
  std::vector<Change> take_changes() { return std::exchange(changes_, {}); }
  void apply(const std::vector<Change>& changes);

  bool any_waiting() const { return !all_.empty(); }
  /// The node whose turn it is, if it is on this rank.
  std::optional<NodeId> choose() const;

 private:
  AtomicId select() const;
  Index select_member(Index scope) const;
  Index member_with(Index scope, AtomicId id) const;
  /// The lowest waiting id in the range, or `none`.
  AtomicId first_waiting(Range atomics) const;

  const FlatModel& model_;
  bool has_selects_;
  std::map<AtomicId, NodeId> own_;
  std::vector<Change> changes_;
  std::set<AtomicId> all_;
};

}  // namespace exadevs::detail
