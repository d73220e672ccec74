#pragma once

#include <exadevs/core/detail/ids.hpp>

#include <algorithm>
#include <vector>

namespace exadevs::detail {

/// Which rank owns each atomic, as runs of consecutive ids: its size is that of the partition's
/// description, not of the model.
class Placement {
 public:
  struct Piece {
    Index count;
    Index rank;
  };
  struct Run {
    AtomicId first;
    Index rank;
    /// How many atomics the rank owns before this run.
    Index before;

    AtomicId last() const { return this[1].first; }
  };

  /// `pieces` cover the ids in ascending order.
  Placement(const std::vector<Piece>& pieces, Index ranks);

  Index ranks() const { return ranks_; }

  const Run& run_of(AtomicId id) const {
    const Run* run = &runs_[directory_[id >> shift_]];
    while (run->last() <= id) ++run;
    return *run;
  }

  /// Calls visit(part, rank) for each part of `atomics` on one rank, until it returns false.
  template <class Visit>
  void for_each_run(Range atomics, Visit visit) const {
    if (atomics.empty()) return;
    for (const Run* run = &run_of(atomics.first); run->first < atomics.last; ++run) {
      const Range part{std::max(run->first, atomics.first), std::min(run->last(), atomics.last)};
      if (!visit(part, run->rank)) return;
    }
  }

 private:
  /// Ends with a sentinel.
  std::vector<Run> runs_;
  /// The run of every id that is a multiple of 2^shift_.
  std::vector<Index> directory_;
  unsigned shift_ = 0;
  Index ranks_;
};

}  // namespace exadevs::detail
