#pragma once

#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/uncertainty/explore.hpp>

#include <limits>

namespace exadevs::detail {

struct ExploreRequest {
  ModelSource model;
  std::vector<std::string> assignments;
  /// Without it, the model's own limit holds.
  std::optional<Time> until;
  ExploreOptions options;
  /// The first option given that means something only under the bounds method.
  std::string needs_bounds;
  std::string input;
  std::vector<std::string> questions;
  std::string tree;
  bool only_outputs = false;
  std::string leaves;
  std::string witness;
  double max_wall = std::numeric_limits<double>::infinity();
  bool json = false;
  bool quiet = false;
};

/// Reads "light at 14", "sign=walk before 10" or "when sign=walk". Throws InputError.
Question read_question(const std::string& text);

/// Reads a size such as 512M or 4GiB. Throws InputError.
std::uint64_t read_bytes(const std::string& option, const std::string& text);

}  // namespace exadevs::detail
