#pragma once

#include <exadevs/mpi/job.hpp>

#include <cstdint>
#include <functional>

namespace exadevs::test {

/// How a simulated cluster misbehaves. Times are seconds on its own clock, not the machine's.
struct Weather {
  std::uint64_t seed = 0;
  /// A packet takes up to this long, and now and then a hundred times as long.
  double latency = 0;
  /// Each call to the transport takes up to this long.
  double pause = 1e-6;
  /// The chance, at each call, that another rank gets to run.
  double preemption = 0.1;

  static Weather random(std::uint64_t seed);
};

/// Runs `program` on each rank of a simulated cluster, which delays and reorders packets, keeping
/// only the order between each pair of ranks. The ranks are threads that take turns, so a seed
/// repeats a race exactly. Throws on a deadlock, a livelock, or a packet that is never received,
/// and rethrows what `program` throws.
void on_cluster(unsigned ranks, const Weather& weather, const std::function<void(Job&)>& program);

}  // namespace exadevs::test
