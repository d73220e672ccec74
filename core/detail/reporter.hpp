#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/results.hpp>

namespace exadevs::detail {

class FlatModel;

/// The kernel's side of Results.
class Reporter {
 public:
  static void begin(Results& results, AtomicId id) {
    results.reporter_ = id;
    results.position_ = 0;
  }

  static void cover(Results& results, const Time& warm_up, const Time& end) {
    results.start_ = warm_up;
    results.end_ = std::max(warm_up, end);
  }

  static void save(Writer& out, const Results& results);
  /// Folds in what another rank saved.
  static void merge(Reader& in, Results& results);
  /// The figures of the whole model, then each atomic's own, in the order that they were reported.
  static std::vector<Result> list(const Results& results, const FlatModel& model);
};

}  // namespace exadevs::detail
