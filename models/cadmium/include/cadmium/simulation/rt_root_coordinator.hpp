#pragma once

#include <cadmium/simulation/root_coordinator.hpp>
#include <cadmium/simulation/rt_clock/rt_clock.hpp>

namespace cadmium {

/// Waits for the clock before each step. Unlike RootCoordinator's, its end time is inclusive.
template <class Clock>
class RealTimeRootCoordinator : public RootCoordinator {
 public:
  RealTimeRootCoordinator(std::shared_ptr<Coupled> model, double time, Clock given)
      : RootCoordinator(std::move(model), time), clock(std::move(given)) {}
  RealTimeRootCoordinator(std::shared_ptr<Coupled> model, Clock given)
      : RealTimeRootCoordinator(std::move(model), 0, std::move(given)) {}

  void start() override {
    RootCoordinator::start();
    clock.start(topCoordinator->getTimeLast());
  }
  void stop() override {
    clock.stop(topCoordinator->getTimeLast());
    RootCoordinator::stop();
  }
  void simulate(double interval) override {
    for (mark_interval(interval); is_within_interval(true);)
      simulationAdvance(topCoordinator->getTimeNext());
  }

 protected:
  void simulationAdvance(double time) override {
    RootCoordinator::simulationAdvance(clock.waitUntil(time));
  }

  Clock clock;
};

}  // namespace cadmium
