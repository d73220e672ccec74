#pragma once

#include <cstdint>
#include <optional>

namespace exadevs {

/// What decides a run's course besides the model and its input.
struct Settings {
  /// Keys all random streams.
  std::uint64_t seed = 1;
  /// An instant that takes more steps fails as a zero-time loop.
  /// The default is 100,000 or twice the number of atomic models, whichever is greater.
  std::optional<std::int64_t> max_steps = {};
};

}  // namespace exadevs
