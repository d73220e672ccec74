#pragma once

#include <exadevs/time/time.hpp>

#include <bit>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>

namespace exadevs::gpss {

/// A position in one of the tables of a program or of its state.
using Id = std::uint32_t;
inline constexpr Id none = ~Id{0};

/// A value does not suit its use. Whoever knows the line and the transaction adds them.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A value of the language: an integer, an exact fraction, a real, or a text. Draws and functions
/// such as SQR give reals, and so does a fraction that outgrows 64 bits.
class Number {
 public:
  static constexpr std::int64_t ticks_per_unit = 1'000'000'000;

  Number() = default;
  explicit Number(std::int64_t integer) : top_(integer) {}
  /// Never of the integer type, as GPSS/H divides 7. and 7 differently. `bottom` is not 0.
  static Number fraction(__int128_t top, __int128_t bottom);
  static Number real(double value);
  static Number text(Id id) { return {id, text_mark}; }
  /// The first is never of the integer type; the second is if it can be.
  static Number of(const Time& time) {
    const Number raw(detail::TimeAccess::ticks(time), detail::TimeAccess::scale(time));
    return raw.bottom_ > 1 && raw.top_ >= 0 ? raw : of_any(time);
  }
  static Number plain(const Time& time);
  /// Digits with an optional point and exponent.
  static Number parse(std::string_view literal);

  bool is_integer() const { return bottom_ == 1; }
  bool is_exact() const { return bottom_ > 0; }
  bool is_text() const { return bottom_ == text_mark; }
  Id text_id() const { return static_cast<Id>(top_); }

  double to_double() const {
    if (bottom_ == 0) return std::bit_cast<double>(top_);
    if (is_integer()) return static_cast<double>(top_);
    if (is_text()) refuse_text();
    return static_cast<double>(top_) / static_cast<double>(bottom_);
  }
  std::int64_t truncated() const { return is_integer() ? top_ : truncated_fraction(); }
  Number as_fraction() const { return is_integer() ? fraction(top_, 1) : *this; }
  /// Decimals and simple fractions are kept. Others, and reals, go to the nearest billionth, so
  /// that the clock's denominator cannot grow without end.
  Time to_delay() const;
  /// Keeps every fraction.
  Time to_time() const;
  /// What `real(value).to_time()` gives.
  static Time nearest_time(double value) {
    return Time::nearest(value, Time::ratio(1, ticks_per_unit));
  }
  std::string to_string() const;

  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  friend Number operator-(const Number& a);
  friend Number operator*(const Number& a, const Number& b);
  friend Number operator/(const Number& a, const Number& b);
  /// Has the sign of a - b. Texts are only equal or not.
  friend int compare(const Number& a, const Number& b) {
    if (a.bottom_ != b.bottom_ || a.bottom_ == 0) return compare_unlike(a, b);
    return static_cast<int>(a.top_ > b.top_) - static_cast<int>(a.top_ < b.top_);
  }

  auto fields() { return std::tie(top_, bottom_); }
  std::pair<std::int64_t, std::int64_t> bits() const { return {top_, bottom_}; }

 private:
  static constexpr std::int64_t text_mark = -1;

  Number(std::int64_t top, std::int64_t bottom) : top_(top), bottom_(bottom) {}
  [[gnu::noinline]] static Number of_any(const Time& time);
  [[gnu::noinline]] static int compare_unlike(const Number& a, const Number& b);
  [[gnu::noinline]] std::int64_t truncated_fraction() const;
  [[noreturn]] static void refuse_text();

  /// With a `bottom_` of 0, the bits of a double.
  std::int64_t top_ = 0;
  std::int64_t bottom_ = 1;
};

}  // namespace exadevs::gpss
