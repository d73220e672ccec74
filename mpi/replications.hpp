#pragma once

#include <exadevs/mpi/run.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace exadevs {

/// A numeric result over the replications that gave it.
struct Estimate {
  std::string model;
  std::string name;
  std::uint64_t count = 0;
  double mean = 0;
  /// These two are NaN for a single replication.
  double deviation = 0;
  /// Of the confidence interval of the mean, by Student's t.
  double half_width = 0;
};

struct Replications {
  static constexpr double confidence = 0.95;

  /// The first is the seed that was given, so that replication is the ordinary run.
  std::vector<std::uint64_t> seeds;
  /// In order of first appearance.
  std::vector<Estimate> estimates;
  /// The results are the means. The end is that of the first replication among those that ended
  /// last, and the transitions and the digest cover them all.
  Summary summary;
};

/// Runs the replication with this number, from 0, on a job of one rank.
using Replication = std::function<Summary(Job& alone, std::uint64_t number, std::uint64_t seed)>;

/// Collective. Deals independent runs out to the ranks, the first to rank 0, which gets the
/// outcome. If runs fail, every rank throws the error of the one with the lowest number.
std::optional<Replications> replicate(Job& job, std::uint64_t count, std::uint64_t seed,
                                      const Replication& run_one);

}  // namespace exadevs
