#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include <string>
#include <vector>

namespace exadevs::detail {

/// How much work each atomic model is, as a profile has counted it.
class Weights {
 public:
  /// Throws InputError.
  Weights(const FlatModel& model, const std::string& file, const std::string& encoding);

  /// Positive unless the range is empty.
  double of(Range atomics) const { return before_[atomics.last] - before_[atomics.first]; }
  /// How many of these atomics, from the first on, come nearest to a fraction of their weight.
  Index count_for(Range atomics, double fraction) const;

 private:
  /// The weight of all atomics before each, and lastly of all.
  std::vector<double> before_;
};

}  // namespace exadevs::detail
