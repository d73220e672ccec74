#pragma once

#include <exadevs/time/time.hpp>

#include <cmath>
#include <limits>

namespace exadevs {

/// What the kernel needs of a time type besides +, - and comparisons. An atomic model runs on
/// Time unless it declares another `TimeType`.
template <class T>
struct TimeTraits;

template <>
struct TimeTraits<Time> {
  static constexpr bool exact = true;

  static Time infinity() { return Time::infinity(); }
  static bool is_zero(const Time& time) { return time.is_zero(); }
  static bool is_infinite(const Time& time) { return time.is_infinite(); }
  static bool is_valid_advance(const Time& time) { return !time.is_negative(); }
  /// Must not decrease as `time` grows, and must depend on the value alone.
  static double to_double(const Time& time) { return detail::TimeAccess::to_key(time); }
  static Time from_exact(const Time& time) { return time; }
  static Time to_exact(const Time& time) { return time; }
  static Time nearest(double seconds, const Time& resolution) {
    return Time::nearest(seconds, resolution);
  }
  /// Changes the form of `time`, never its value, so that adding it to `like` is cheap.
  static void match(Time& time, const Time& like) { detail::TimeAccess::match_scale(time, like); }
};

/// Floating-point time rounds. It exists to measure what exact time costs.
template <>
struct TimeTraits<double> {
  static constexpr bool exact = false;

  static double infinity() { return std::numeric_limits<double>::infinity(); }
  static bool is_zero(double time) { return time == 0; }
  static bool is_infinite(double time) { return time == infinity(); }
  static bool is_valid_advance(double time) { return time >= 0; }
  static double to_double(double time) { return time; }
  static double from_exact(const Time& time) { return time.to_double(); }
  /// The shortest decimal that reads back as `time`.
  static Time to_exact(double time);
  static double nearest(double seconds, double /*resolution*/) { return seconds; }
  static void match(double& /*time*/, double /*like*/) {}
};

}  // namespace exadevs
