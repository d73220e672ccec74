#pragma once

#include <exadevs/time/safe_policies.hpp>

#include <cfloat>
#include <cmath>
#include <initializer_list>
#include <iosfwd>
#include <limits>
#include <string_view>

// Every check is arithmetic on the operands and the result. None reads the processor's flags or
// errno, which an optimiser is free to move or drop.
namespace exadevs::detail {

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
template <class F>
inline constexpr bool follows_ieee = false;
#else
template <class F>
inline constexpr bool follows_ieee = std::numeric_limits<F>::is_iec559;
#endif

/// In the order of their bits within each group of Check.
enum class Operation { add, subtract, multiply, divide };

constexpr Check check_of(Check group, Operation operation) {
  return group & static_cast<Check>(0x1111U << static_cast<int>(operation));
}

template <class F>
bool is_subnormal(F value) {
  return value != 0 && std::fabs(value) < std::numeric_limits<F>::min();
}

/// Whether x * y is exactly `product`. All are finite, and `product` is at least near.
template <class F>
bool is_exact_product(F x, F y, F product) {
  using Limits = std::numeric_limits<F>;
  if (x == 0 || y == 0 || product == 0) return product == 0 && (x == 0 || y == 0);
  if (std::fabs(product) >= Limits::min() / Limits::epsilon() / Limits::epsilon())
    return std::fma(x, y, -product) == 0;
  // Down here the remainder could itself be rounded to zero.
  int x_exponent = 0;
  int y_exponent = 0;
  x = std::frexp(x, &x_exponent);
  y = std::frexp(y, &y_exponent);
  return std::fma(x, y, -std::ldexp(product, -x_exponent - y_exponent)) == 0;
}

/// Taking the larger operand from a rounded sum is exact, and so cannot give back the smaller.
/// False also if anything is infinite or NaN.
template <class F>
[[gnu::always_inline]] inline bool is_exact_sum(F a, F b, F sum) {
  return sum - a == b && sum - b == a;
}

template <Operation Op, class F>
[[gnu::always_inline]] inline bool is_exact(F a, F b, F result) {
  if constexpr (Op == Operation::add || Op == Operation::subtract) {
    return is_exact_sum(a, Op == Operation::add ? b : -b, result);
  } else {
    return std::isfinite(a) && std::isfinite(b) && std::isfinite(result) &&
           (Op == Operation::multiply ? is_exact_product(a, b, result)
                                      : is_exact_product(result, b, a));
  }
}

/// The gravest of the `wanted` checks that the operation fails, or none.
template <Operation Op, class F>
Check failed_check(Check wanted, F a, F b, F result) {
  const bool is_by_zero = Op == Operation::divide && b == 0;
  const bool is_rounded =
      std::isfinite(a) && std::isfinite(b) && !is_by_zero && !is_exact<Op>(a, b, result);
  for (const auto& [check, fails] : {
           std::pair(Check::division_by_zero, is_by_zero),
           std::pair(check_of(Check::invalid, Op), std::isnan(result)),
           std::pair(check_of(Check::overflow, Op), is_rounded && std::isinf(result)),
           std::pair(check_of(Check::underflow, Op),
                     is_subnormal(result) || (is_rounded && result == 0)),
           std::pair(check_of(Check::inexact, Op), is_rounded),
       }) {
    if (fails && has_flag(wanted, check)) return check;
  }
  return Check::none;
}

/// Whether a conversion to Integer is defined: the value, less its fraction, is in range.
template <class Integer, class F>
bool is_in_range(F value) {
  using Limits = std::numeric_limits<Integer>;
  return std::trunc(value) >= static_cast<F>(Limits::min()) &&
         value < std::ldexp(F{1}, Limits::digits);
}

/// Of a number that is neither NaN nor negative infinity.
Time exact_time(double value);

/// The shortest text that reads back as the value.
std::string float_text(float value);
std::string float_text(double value);
std::string float_text(long double value);

/// `what` is the operation with its operands, as in "0.1 + 0.2".
SafeFloatError safe_float_error(Check failed, const std::string& what, const std::string& result);

/// As >>, which however reads neither "nan" nor "inf" with every standard library.
template <class F>
void read_float(std::istream& in, F& value);

}  // namespace exadevs::detail
