#pragma once

#include <cstdint>
#include <optional>

namespace exadevs {

/// What happens when several things are due in one instant; docs/semantics.md has the details.
enum class Semantics {
  /// All imminent models give their output in one step.
  parallel,
  /// One imminent model at a time, as the coupled models' `select` decides.
  classic,
  /// As parallel, but a model's chain of zero-time states sends all its outputs in one step.
  complete_bags,
};

/// What decides a run's course besides the model and its input.
struct Settings {
  /// Keys all random streams.
  std::uint64_t seed = 1;
  Semantics semantics = Semantics::parallel;
  /// An instant that takes more steps fails as a zero-time loop. The default is 100,000, or twice
  /// the number of atomic models if that is more (20 times under classic semantics).
  std::optional<std::int64_t> max_steps = {};
};

}  // namespace exadevs
