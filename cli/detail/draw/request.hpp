#pragma once

#include <exadevs/cli/detail/model_source.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace exadevs::detail {

struct DrawRequest {
  ModelSource model;
  std::vector<std::string> assignments;
  std::string output;
  std::string component;
  std::string type;
  std::size_t depth = 3;
  /// Each kind of diagram has a default of its own.
  std::optional<std::size_t> limit;
  bool no_states = false;
  std::optional<std::uint32_t> ranks;
  std::string partition;
  std::string weights;
};

}  // namespace exadevs::detail
