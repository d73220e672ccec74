#pragma once

#include <cadmium/modeling/devs/coupled.hpp>
#include <cadmium/simulation/rt_clock/rt_clock.hpp>

#include <chrono>
#include <thread>
#include <variant>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// Keeps a simulation to the wall clock. It takes no interrupts.
template <class Wall = std::chrono::steady_clock, class Interrupt = void>
class ChronoClock : public RealTimeClock {
 public:
  ChronoClock() = default;
  explicit ChronoClock(const std::shared_ptr<Coupled>& /*model*/) {}
  explicit ChronoClock(typename Wall::duration tolerance) : tolerance_(tolerance) {}

  void start(double time) override {
    RealTimeClock::start(time);
    due_ = Wall::now();
  }

  double waitUntil(double time) override {
    due_ += std::chrono::round<typename Wall::duration>(
        std::chrono::duration<double>(time - vTimeLast));
    std::this_thread::sleep_until(due_);
    if (tolerance_ && Wall::now() - due_ > *tolerance_)
      throw CadmiumRTClockException("delay jitter is too high", "at time " + std::to_string(time));
    return RealTimeClock::waitUntil(time);
  }

 private:
  typename Wall::time_point due_ = Wall::now();
  std::optional<typename Wall::duration> tolerance_;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
