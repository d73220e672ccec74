#pragma once

#include <exadevs/core/detail/flat_model.hpp>

#include <string_view>
#include <unordered_map>

namespace exadevs::detail {

/// Looks up the paths that users type.
class PathFinder {
 public:
  explicit PathFinder(const FlatModel& model) : model_(model) {}

  /// The atomics at or below `path`. Its last name may be a whole array, an element `a[3]`, or a
  /// slice `a[0:8]`, which leaves out its end. Throws InputError, with a suggestion.
  Range find(std::string_view path);

 private:
  Index member_named(Index scope, std::string_view name);

  const FlatModel& model_;
  std::unordered_map<const Network*, std::unordered_map<std::string_view, Index>> members_;
};

}  // namespace exadevs::detail
