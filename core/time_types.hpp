#pragma once

#include <exadevs/core/time_kind.hpp>
#include <exadevs/core/time_traits.hpp>
#include <exadevs/time/safe_float.hpp>
#include <exadevs/time/scaled.hpp>

#include <cmath>
#include <limits>
#include <string_view>

// The types beside Time that a model can declare as its `TimeType`.
namespace exadevs {

// They have one more trait, for the protocol, which must not fail where no model has:
// sum_at_least(time, delay) is not above any valid sum of `delay` and a time from `time` on.

/// Only local agreement needs nothing of other ranks.
template <class Scale>
struct TimeTraits<Scaled<Scale, agreement::Local>> {
  using T = Scaled<Scale, agreement::Local>;
  static constexpr bool exact = true;

  static T infinity() { return T::infinity(); }
  static bool is_zero(T time) { return time.is_zero(); }
  static bool is_infinite(T time) { return time.is_infinite(); }
  static bool is_valid_advance(T time) { return !time.is_negative(); }
  [[gnu::always_inline]] static double to_double(T time) { return time.to_double(); }
  static T from_exact(const Time& time) { return T(time); }
  static Time to_exact(T time) { return time.to_time(); }
  [[gnu::always_inline]] static T nearest(double seconds, T resolution) {
    return T::nearest(seconds, resolution);
  }
  static bool is_same_form(T a, T b) {
    return a.magnitude() == b.magnitude() && detail::same_scale(a.scale(), b.scale());
  }
  static void match(T& time, T like) { time = time.on_scale_of(like); }
  static T sum_at_least(T time, T delay) {
    try {
      return time + delay;
    } catch (const TimeError&) {
      return time;
    }
  }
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
  static bool is_same_form(double a, double b) { return a == b; }
  static void match(double& /*time*/, double /*like*/) {}
  static double sum_at_least(double time, double delay) { return time + delay; }
};

/// It fails where a double would round, be that in a sum or in taking a time such as 0.1.
template <>
struct TimeTraits<SafeFloat<double>> {
  using T = SafeFloat<double>;
  static constexpr bool exact = true;

  static T infinity() { return std::numeric_limits<T>::infinity(); }
  static bool is_zero(T time) { return time.value() == 0; }
  static bool is_infinite(T time) { return time == infinity(); }
  static bool is_valid_advance(T time) { return time.value() >= 0; }
  static double to_double(T time) { return time.value(); }
  static T from_exact(const Time& time);
  static Time to_exact(T time);
  static T nearest(double seconds, T resolution) {
    std::int64_t count = 0;
    if (detail::round_clear_of_tie(seconds / resolution.value(), count)) [[likely]]
      return resolution * static_cast<double>(count);
    return from_exact(Time::nearest(seconds, to_exact(resolution)));
  }
  static bool is_same_form(T a, T b) { return a == b; }
  static void match(T& /*time*/, T /*like*/) {}
  static T sum_at_least(T time, T delay) {
    return detail::SafeAccess::unchecked<T>(time.value() + delay.value());
  }
};

/// Gives `visit.operator()<T>()` for the type that `kind` names.
template <class Visit>
auto with_time_type(TimeKind kind, Visit visit) {
  switch (kind) {
    case TimeKind::rsfp:
      return visit.template operator()<Rsfp<>>();
    case TimeKind::mbfp:
      return visit.template operator()<Mbfp<>>();
    case TimeKind::safe_float:
      return visit.template operator()<SafeFloat<double>>();
    case TimeKind::plain_double:
      return visit.template operator()<double>();
    default:
      return visit.template operator()<Time>();
  }
}

namespace detail {
[[noreturn]] void refuse_conversion(std::string_view what, const TimeError& error);
}

/// `time` as a T. If it has no such form, throws a ModelError that begins with `what`.
template <class T>
T time_as(const Time& time, std::string_view what) {
  try {
    return TimeTraits<T>::from_exact(time);
  } catch (const TimeError& error) {
    detail::refuse_conversion(what, error);
  }
}

}  // namespace exadevs
