#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace exadevs::detail {

/// Ties simulated time to the wall clock.
class Pace {
 public:
  /// `speed` is in simulated seconds a second, and the simulated clock now shows `origin`.
  Pace(double speed, double origin) : speed_(speed), origin_(origin) {}

  double reached() const {
    return origin_ + speed_ * std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// Sleeps towards a simulated time, but briefly, as a rank must keep answering the others.
  void approach(double time) const {
    constexpr double longest = 1e-3;
    const double wait = std::min(longest, (time - reached()) / speed_);
    if (wait > 0) std::this_thread::sleep_for(std::chrono::duration<double>(wait));
  }

 private:
  using Clock = std::chrono::steady_clock;

  double speed_;
  double origin_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace exadevs::detail
