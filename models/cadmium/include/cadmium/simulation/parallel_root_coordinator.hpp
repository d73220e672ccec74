#pragma once

#include <cadmium/simulation/root_coordinator.hpp>

#include <thread>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// It starts no threads, and gives the results of RootCoordinator.
class ParallelRootCoordinator : public RootCoordinator {
 public:
  using RootCoordinator::RootCoordinator;
  using RootCoordinator::simulate;

  void simulate(long steps, std::size_t /*threads*/) { simulate(steps); }
  void simulate(double interval, std::size_t /*threads*/) { simulate(interval); }
  void simulateSerialCollection(double interval, std::size_t /*threads*/ = 1) {
    simulate(interval);
  }
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
