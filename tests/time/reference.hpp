#pragma once

#include <exadevs/time/time.hpp>

#include <boost/multiprecision/cpp_int.hpp>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

// Boost's rationals, against which the tests check every kind of time.
namespace exadevs {

using detail::TimeAccess;
using testing::HasSubstr;
using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int::backend_type,
                                              boost::multiprecision::et_off>;
using Rational = boost::multiprecision::number<boost::multiprecision::cpp_rational::backend_type,
                                               boost::multiprecision::et_off>;

inline bool fits(const Integer& value) { return value >= INT64_MIN && value <= INT64_MAX; }

inline Rational fraction(const Integer& top, const Integer& bottom) {
  return Rational(top) / Rational(bottom);
}

inline Rational power_of_two(int exponent) {
  const Integer power = Integer(1) << std::abs(exponent);
  return exponent < 0 ? fraction(1, power) : Rational(power);
}

inline Rational floor_of(const Rational& value) {
  const Rational truncated(numerator(value) / denominator(value));
  return truncated > value ? truncated - 1 : truncated;
}

inline Rational exact(double value) {
  int exponent = 0;
  const auto significand = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
  return significand * power_of_two(exponent - 53);
}

// Reads a wide value from its text, and checks that it had to be wide.
inline Rational exact(const Time& time) {
  if (TimeAccess::scale(time) > 0)
    return fraction(TimeAccess::ticks(time), TimeAccess::scale(time));
  Integer top = 0;
  Integer bottom = 1;
  bool past_point = false;
  const std::string text = time.to_string();
  const std::size_t slash = text.find('/');
  for (const char c : text.substr(0, slash)) {
    if (c == '.') past_point = true;
    if (c == '.' || c == '-') continue;
    top = top * 10 + (c - '0');
    if (past_point) bottom *= 10;
  }
  if (slash != std::string::npos) bottom = Integer(text.substr(slash + 1));
  Rational value = fraction(text[0] == '-' ? -top : top, bottom);
  EXPECT_FALSE(fits(numerator(value)) && fits(denominator(value))) << text << " did not narrow";
  return value;
}

template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const TimeError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace exadevs
