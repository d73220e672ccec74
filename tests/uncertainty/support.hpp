#pragma once

#include <exadevs/uncertainty/explore.hpp>

#include <string>
#include <vector>

namespace exadevs::test {

struct UncertainEvent {
  Interval time;
  std::string port;
  std::string value;
};

ExploreOptions options_with(std::vector<UncertainEvent> events, ExploreOptions options = {});
Exploration explore_alone(const ModelEntry& model, const ExploreOptions& options,
                          const std::vector<std::string>& assignments = {});

std::vector<Leaf> leaves_of(const TrajectoryTree& tree);
/// Every node and every leaf.
std::string text_of(const TrajectoryTree& tree);

/// What an ordinary run gives for one exact input.
struct Trajectory {
  std::vector<TimedMessage> outputs;
  bool has_failed = false;
};

Trajectory run_exactly(const ModelEntry& model, const ExactInput& input,
                       const ExploreOptions& options);
/// Whether the leaf has the same outputs, with each time and each value within its interval.
bool lands_in(const Trajectory& trajectory, const Leaf& leaf);
bool lands_in_any(const Trajectory& trajectory, const std::vector<Leaf>& leaves);

/// The multiples of 1 / `steps` in the interval, and its closed ends.
std::vector<Time> grid_in(const Interval& interval, int steps);

}  // namespace exadevs::test
