#pragma once

#include <exadevs/time/time.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string>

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

namespace detail {
/// As the command line spells them, in the order of the enumerators.
inline constexpr std::array<const char*, 3> semantics_names{"parallel", "classic", "complete-bags"};

inline std::string name_of(Semantics semantics) {
  return semantics_names.at(static_cast<std::size_t>(semantics));
}
}  // namespace detail

/// What decides a run's course besides the model and its input.
struct Settings {
  /// Keys all random streams.
  std::uint64_t seed = 1;
  Semantics semantics = Semantics::parallel;
  /// An instant that takes more steps fails as a zero-time loop. The default is 100,000, or twice
  /// the number of atomic models if that is more (20 times under classic semantics).
  std::optional<std::int64_t> max_steps = {};
  /// Models that keep statistics leave out what happens before this time.
  Time warm_up = {};
};

}  // namespace exadevs
