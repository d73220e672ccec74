#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/core/model.hpp>

#include <string>
#include <vector>

namespace exadevs::detail {

/// The atomic models that a trace shows.
class TraceFilter {
 public:
  /// Shows all, and the top model's inputs as senders too.
  TraceFilter() = default;
  /// Shows those at or below any of the paths, which may have slices and wildcards.
  /// Throws InputError, with a suggestion, for a path that matches nothing.
  TraceFilter(const Model& model, const std::vector<std::string>& paths);

  bool shows(AtomicId id) const;

 private:
  /// Ascending and apart; none if all are shown.
  std::vector<Range> ranges_;
};

}  // namespace exadevs::detail
