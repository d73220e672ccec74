#pragma once

#include <exadevs/time/time.hpp>

namespace exadevs::detail {

/// An upper limit: at most `value`, or below it if strict.
struct Bound {
  Time value;
  bool is_strict = false;

  friend Bound operator+(const Bound& a, const Bound& b) {
    return {a.value + b.value, a.is_strict || b.is_strict};
  }
  /// Whether `a` allows less.
  friend bool operator<(const Bound& a, const Bound& b) {
    const auto order = a.value <=> b.value;
    return order < 0 || (order == 0 && a.is_strict && !b.is_strict);
  }
};

/// Says that an uncertain time is at most zero, or below zero if strict.
struct Constraint {
  Time form;
  bool is_strict = false;
};

inline Constraint before(const Time& a, const Time& b) { return {a - b, true}; }
inline Constraint not_after(const Time& a, const Time& b) { return {a - b, false}; }

}  // namespace exadevs::detail
