#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/events.hpp>

namespace exadevs::detail {

/// A hash of every transition's time, step, model, kind, bags and resulting state.
/// It is the sum of one hash for each, so the ranks' digests add up to the whole run's.
class Digest {
 public:
  /// Throws ModelError if the model has a state or a message that cannot be serialised.
  explicit Digest(const FlatModel& model);

  void add(const Transition& transition);
  std::uint64_t value() const { return sum_; }

 private:
  const FlatModel& model_;
  Writer bytes_{true};
  std::uint64_t sum_ = 0;
};

}  // namespace exadevs::detail
