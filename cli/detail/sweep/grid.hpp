#pragma once

#include <exadevs/cli/detail/sweep/request.hpp>

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace exadevs::detail::sweep {

inline constexpr std::size_t max_runs = 100'000;

/// Parameters by name.
using Values = std::map<std::string, std::string>;

struct Run {
  /// As typed. Runs that share them form one line of a plot.
  Values series;
  /// What the model gets: the same, but for the parameters that grow with the ranks.
  Values values;
  unsigned ranks = 1;
  unsigned repeat = 1;
  /// The job script that last included this run, if any, and the run's index in its array.
  std::string script = {};
  std::size_t task = 0;
};

struct Grid {
  /// The parameters that the command line names, in its order.
  std::vector<std::string> names;
  /// Repeats come last, so that a slow spell of the machine does not hit all those of one point.
  std::vector<Run> runs;
};

/// Throws InputError.
Grid make_grid(const SweepRequest& request);

/// NAME=VALUE for each.
std::vector<std::string> assignments_of(const Values& values);

}  // namespace exadevs::detail::sweep
