#pragma once

#include <exadevs/time/time.hpp>

namespace exadevs {

/// What the kernel needs of a time type besides +, - and comparisons. An atomic model runs on
/// Time unless it declares another `TimeType`, from time_types.hpp.
template <class T>
struct TimeTraits;

template <>
struct TimeTraits<Time> {
  static constexpr bool exact = true;

  static Time infinity() { return Time::infinity(); }
  [[gnu::always_inline]] static bool is_zero(const Time& time) { return time.is_zero(); }
  static bool is_infinite(const Time& time) { return time.is_infinite(); }
  [[gnu::always_inline]] static bool is_valid_advance(const Time& time) {
    return !time.is_negative();
  }
  /// Must not decrease as `time` grows, and must depend on the value alone.
  [[gnu::always_inline]] static double to_double(const Time& time) {
    return detail::TimeAccess::to_key(time);
  }
  static Time from_exact(const Time& time) { return time; }
  static Time to_exact(const Time& time) { return time; }
  static Time nearest(double seconds, const Time& resolution) {
    return Time::nearest(seconds, resolution);
  }
  /// Implies equality, and costs next to nothing.
  static bool is_same_form(const Time& a, const Time& b) {
    using Access = detail::TimeAccess;
    return Access::ticks(a) == Access::ticks(b) && Access::scale(a) == Access::scale(b);
  }
  /// Changes the form of `time`, never its value, so that adding it to `like` is cheap.
  static void match(Time& time, const Time& like) { detail::TimeAccess::match_scale(time, like); }
};

}  // namespace exadevs
