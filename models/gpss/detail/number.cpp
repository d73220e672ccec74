#include <exadevs/gpss/detail/number.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace exadevs::gpss {
namespace {

using Wide = __int128_t;

/// The greatest factor, apart from twos and fives, in the denominator of a computed exact delay.
constexpr std::int64_t simple_denominator = 1000;

/// Leaves out the least integer, so that every number can be negated.
bool fits(Wide value) { return value <= INT64_MAX && value >= -INT64_MAX; }

Wide common_divisor(Wide a, Wide b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a < 0 ? -a : a;
}

}  // namespace

Number Number::fraction(Wide top, Wide bottom) {
  if (bottom < 0) return fraction(-top, -bottom);
  if (!fits(top) || !fits(bottom)) {
    const Wide divisor = common_divisor(top, bottom);
    top /= divisor;
    bottom /= divisor;
  }
  if (bottom == 1 && fits(top)) {
    top *= 2;
    bottom = 2;
  }
  if (fits(top) && fits(bottom))
    return {static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom)};
  return real(static_cast<double>(top) / static_cast<double>(bottom));
}

Number Number::real(double value) {
  if (!std::isfinite(value)) throw RunError("the result is not a finite number");
  return {std::bit_cast<std::int64_t>(value), 0};
}

Number Number::of_any(const Time& time) {
  using exadevs::detail::TimeAccess;
  const std::int64_t scale = TimeAccess::scale(time);
  return scale > 0 ? fraction(TimeAccess::ticks(time), scale) : real(time.to_double());
}

Number Number::plain(const Time& time) {
  const auto whole = time.to_integer();
  return whole && fits(*whole) ? Number(*whole) : of(time);
}

Number Number::parse(std::string_view literal) {
  try {
    const Time value = Time::parse(literal);
    return literal.find_first_of(".eE") == literal.npos ? plain(value) : of(value);
  } catch (const TimeError& error) {
    throw RunError(error.what());
  }
}

void Number::refuse_text() { throw RunError("a number is needed here, not a text"); }

std::int64_t Number::truncated_fraction() const {
  if (is_exact()) return top_ / bottom_;
  const double value = to_double();
  if (std::fabs(value) >= 0x1p63) throw RunError(to_string() + " is too large for a whole number");
  return static_cast<std::int64_t>(value);
}

Time Number::to_time() const {
  if (!is_exact()) return nearest_time(to_double());
  // Times on one scale add as integers.
  std::int64_t ticks = 0;
  if (ticks_per_unit % bottom_ == 0 &&
      !__builtin_mul_overflow(top_, ticks_per_unit / bottom_, &ticks))
    return Time::ratio(ticks, ticks_per_unit);
  const std::int64_t divisor = std::gcd(top_, bottom_);
  return divisor == 1 ? Time::ratio(top_, bottom_)
                      : Number(top_ / divisor, bottom_ / divisor).to_time();
}

Time Number::to_delay() const {
  if (bottom_ <= simple_denominator) return to_time();
  auto rest = static_cast<std::uint64_t>(bottom_ / std::gcd(top_, bottom_));
  rest >>= std::countr_zero(rest);
  while (rest % 5 == 0) rest /= 5;
  return (rest <= simple_denominator ? *this : real(to_double())).to_time();
}

std::string Number::to_string() const {
  if (is_text()) return "a text";
  return is_integer() ? std::to_string(top_) : fmt::format("{:.12g}", to_double());
}

Number operator+(const Number& a, const Number& b) {
  if (!a.is_exact() || !b.is_exact()) return Number::real(a.to_double() + b.to_double());
  if (a.bottom_ != b.bottom_) {
    const std::int64_t shared = std::gcd(a.bottom_, b.bottom_);
    return Number::fraction(
        Wide{a.top_} * (b.bottom_ / shared) + Wide{b.top_} * (a.bottom_ / shared),
        Wide{a.bottom_} * (b.bottom_ / shared));
  }
  const Wide sum = Wide{a.top_} + b.top_;
  return fits(sum) ? Number(static_cast<std::int64_t>(sum), a.bottom_)
                   : Number::fraction(sum, a.bottom_);
}

Number operator-(const Number& a) {
  return a.is_exact() ? Number(-a.top_, a.bottom_) : Number::real(-a.to_double());
}

Number operator*(const Number& a, const Number& b) {
  if (!a.is_exact() || !b.is_exact()) return Number::real(a.to_double() * b.to_double());
  const Wide top = Wide{a.top_} * b.top_;
  if (a.is_integer() && b.is_integer() && fits(top)) return Number(static_cast<std::int64_t>(top));
  return Number::fraction(top, Wide{a.bottom_} * b.bottom_);
}

Number operator/(const Number& a, const Number& b) {
  if (b.to_double() == 0) throw RunError("division by zero");
  if (!a.is_exact() || !b.is_exact()) return Number::real(a.to_double() / b.to_double());
  return Number::fraction(Wide{a.top_} * b.bottom_, Wide{a.bottom_} * b.top_);
}

int Number::compare_unlike(const Number& a, const Number& b) {
  const auto sign = [](auto x, auto y) {
    return static_cast<int>(x > y) - static_cast<int>(x < y);
  };
  if (!a.is_exact() || !b.is_exact()) return sign(a.to_double(), b.to_double());
  return sign(Wide{a.top_} * b.bottom_, Wide{b.top_} * a.bottom_);
}

}  // namespace exadevs::gpss
