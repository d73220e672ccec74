#pragma once

#include "cast.hpp"

namespace exadevs::compat {

/// Translates between the kernel's exact times and the doubles that models work in.
class Clock {
 public:
  explicit Clock(double start);

  void set(const Time& time);
  const Time& now() const { return now_; }
  /// The nearest doubles to the time since the start, and to the time as logs show it.
  const double& since_start() const { return since_start_; }
  double shown() const { return start_.is_zero() ? since_start_ : shown(now_); }
  double shown(const Time& time) const { return (start_ + time).to_double(); }

  double elapsed_since(const Time& last);
  /// Asks the model for its time advance, and sets its times. `elapsed` is given for an external
  /// transition. Returns false if the model keeps its schedule.
  bool reschedule(Actor& actor, std::optional<double> elapsed = {});

 private:
  Time time_after(const Actor& actor, double advance) const;

  Time start_;
  Time now_;
  double since_start_ = 0;
  /// The last answer of elapsed_since(): the receivers of a step often share it.
  Time asked_ = Time::infinity();
  double elapsed_ = 0;
};

}  // namespace exadevs::compat
