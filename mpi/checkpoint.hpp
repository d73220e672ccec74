#pragma once

#include <functional>
#include <limits>
#include <map>
#include <string>

namespace exadevs {

/// Why a run is to stop before its end.
enum class Interruption { none, max_wall, signal };

/// Saving a run, and carrying it on later on any number of ranks; see docs/checkpoints.md.
struct Checkpoints {
  /// Where the run saves when it stops; empty for nowhere. All ranks must see the same folder.
  std::string folder = {};
  /// It also saves whenever it has run for this many seconds since it last did.
  double interval = std::numeric_limits<double>::infinity();
  /// Asked often, on every rank. If it gives a reason on any, the run stops, and saves if it can.
  std::function<Interruption()> interruption = {};

  /// The folder of a checkpoint to start from; empty to start at time 0.
  std::string resume = {};
  /// What makes this run what it is, besides the model's structure, the settings and the input.
  /// A checkpoint that was saved with other values is refused.
  std::map<std::string, std::string> identity = {};
};

}  // namespace exadevs
