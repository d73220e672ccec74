#include <exadevs/time/detail/big.hpp>
#include <exadevs/time/detail/fraction_text.hpp>
#include <exadevs/time/detail/long_decimal.hpp>
#include <exadevs/time/detail/shared.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <variant>

namespace exadevs::detail {
namespace wide {
namespace {

using Integer = BigInteger;
using Rational = boost::multiprecision::cpp_rational;
using Double = std::numeric_limits<double>;

// In lowest terms.
using SharedFraction = SharedValue<std::variant<LongDecimal, Rational>>;

Integer to_integer(Int128 value) {
  Integer result = static_cast<std::uint64_t>(magnitude(value) >> 64);
  result <<= 64;
  result += static_cast<std::uint64_t>(magnitude(value));
  if (value < 0) result *= -1;
  return result;
}

std::optional<LongDecimal> as_decimal(Raw a) {
  if (a.scale > 0) return LongDecimal::of(a.ticks, a.scale);
  const auto* decimal = std::get_if<LongDecimal>(&SharedFraction::at(a.ticks));
  return decimal == nullptr ? std::nullopt : std::optional(*decimal);
}

std::optional<LongDecimal> decimal_sum(Raw a, int sign, Raw b) {
  const std::optional<LongDecimal> first = as_decimal(a);
  const std::optional<LongDecimal> second = first ? as_decimal(b) : std::nullopt;
  return second ? first->plus(sign, *second) : std::nullopt;
}

BigFraction parts_of(Raw a) {
  if (a.scale > 0) return {a.ticks, a.scale};
  if (const auto* value = std::get_if<Rational>(&SharedFraction::at(a.ticks)))
    return {numerator(*value), denominator(*value)};
  const auto& decimal = std::get<LongDecimal>(SharedFraction::at(a.ticks));
  return {to_integer(decimal.top), to_integer(static_cast<Int128>(decimal.bottom()))};
}

Rational load(Raw a) {
  if (a.scale < 0) {
    if (const auto* value = std::get_if<Rational>(&SharedFraction::at(a.ticks))) return *value;
  }
  const BigFraction parts = parts_of(a);
  return {parts.top, parts.bottom};
}

Raw store(const LongDecimal& value) {
  const LongDecimal lowest = value.in_lowest_terms();
  const auto scale = static_cast<Int128>(lowest.bottom());
  if (fits_64_bits(lowest.top) && fits_64_bits(scale))
    return {static_cast<std::int64_t>(lowest.top), static_cast<std::int64_t>(scale)};
  return {(new SharedFraction(lowest))->handle(), wide_scale};
}

Raw store(Rational value) {
  using Limits = std::numeric_limits<std::int64_t>;
  const Integer ticks = numerator(value);
  const Integer scale = denominator(value);
  if (ticks >= Limits::min() && ticks <= Limits::max() && scale <= Limits::max()) {
    return {static_cast<std::int64_t>(ticks), static_cast<std::int64_t>(scale)};
  }
  if (const Integer size = abs(ticks); msb(size | scale) < 126) {
    const auto narrowed = [](const Integer& part) {
      return Int128{static_cast<std::uint64_t>(part >> 64)} << 64 |
             static_cast<std::uint64_t>(part & ~std::uint64_t{0});
    };
    if (const auto decimal = LongDecimal::of(ticks.sign() * narrowed(size), narrowed(scale)))
      return store(*decimal);
  }
  return {(new SharedFraction(std::move(value)))->handle(), wide_scale};
}

// The integer nearest to top / bottom * 2^shift, neither being negative; a tie goes to even.
Integer round_quotient(Integer top, Integer bottom, std::int64_t shift) {
  (shift < 0 ? bottom : top) <<= std::abs(shift);
  Integer quotient;
  Integer rest;
  divide_qr(top, bottom, quotient, rest);
  rest *= 2;
  if (rest > bottom || (rest == bottom && bit_test(quotient, 0))) ++quotient;
  return quotient;
}

}  // namespace

void retain(std::int64_t handle) noexcept {
  Shared::of(handle)->references.fetch_add(1, std::memory_order_relaxed);
}

void release(std::int64_t handle) noexcept {
  if (Shared::of(handle)->references.fetch_sub(1, std::memory_order_acq_rel) == 1)
    delete Shared::of(handle);
}

bool equal(Raw a, Raw b) {
  if (!is_symbolic(std::min(a.scale, b.scale))) return compare(a, b) == 0;
  return symbolic::equal(TimeAccess::copy(a), TimeAccess::copy(b));
}

bool less(Raw a, Raw b) {
  if (!is_symbolic(std::min(a.scale, b.scale))) return compare(a, b) < 0;
  return symbolic::less(TimeAccess::copy(a), TimeAccess::copy(b));
}

int compare(Raw a, Raw b) {
  if (is_symbolic(std::min(a.scale, b.scale)))
    return symbolic::compare(TimeAccess::copy(a), TimeAccess::copy(b));
  if (a.scale == 0 || b.scale == 0)
    return static_cast<int>(a.scale == 0) - static_cast<int>(b.scale == 0);
  if (const auto difference = decimal_sum(a, -1, b))
    return static_cast<int>(difference->top > 0) - static_cast<int>(difference->top < 0);
  // Cross-multiplying is much quicker than Boost's comparison.
  const BigFraction x = parts_of(a);
  const BigFraction y = parts_of(b);
  const Integer left = x.top * y.bottom;
  const Integer right = y.top * x.bottom;
  return left.compare(right);
}

Raw fraction(Int128 numerator, Int128 denominator) {
  if (const auto decimal = LongDecimal::of(numerator, denominator)) return store(*decimal);
  if (const auto scaled = narrow(numerator, denominator)) return *scaled;
  return store(Rational(to_integer(numerator), to_integer(denominator)));
}

Raw decimal(std::string_view digits, std::int64_t power_of_ten) {
  // Boost reads a leading zero as octal.
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty()) return {0, 1};
  Integer top{std::string(digits)};
  Integer bottom = 1;
  const Integer power = pow(Integer(10), static_cast<unsigned>(std::abs(power_of_ten)));
  (power_of_ten < 0 ? bottom : top) *= power;
  return store(Rational(top, bottom));
}

Raw add(Raw a, Raw b) {
  if (const auto sum = decimal_sum(a, 1, b)) return store(*sum);
  return store(load(a) + load(b));
}

Raw subtract(Raw a, Raw b) {
  if (const auto difference = decimal_sum(a, -1, b)) return store(*difference);
  return store(load(a) - load(b));
}

Raw multiply(Raw a, Raw b) { return store(load(a) * load(b)); }
Raw divide(Raw a, Raw b) { return store(load(a) / load(b)); }

Raw floor(Raw a) { return store(Rational(floor_of(fraction_of(TimeAccess::copy(a))))); }

Raw nearest_count(double seconds, Raw resolution) {
  int exponent = 0;
  const auto significand = static_cast<std::int64_t>(
      std::ldexp(std::frexp(std::fabs(seconds), &exponent), Double::digits));
  const Rational step = load(resolution);
  Integer count =
      round_quotient(denominator(step) * significand, numerator(step), exponent - Double::digits);
  if (seconds < 0) count *= -1;
  return store(Rational(count));
}

double to_double(Raw a) {
  const std::optional<LongDecimal> decimal = as_decimal(a);
  if (const auto nearest = decimal ? decimal->to_double() : std::nullopt) return *nearest;
  return double_of(parts_of(a));
}

std::string to_string(Raw a) {
  const BigFraction value = fraction_of(TimeAccess::copy(a));
  return fraction_text<Integer>(value.top.sign() < 0, abs(value.top), value.bottom,
                                [](const Integer& part) { return part.str(); });
}

}  // namespace wide

BigFraction fraction_of(const Time& time) {
  const Raw raw = TimeAccess::borrow(time);
  if (raw.scale > 0) {
    const Raw lowest = slow::lowest_terms(raw);
    return {lowest.ticks, lowest.scale};
  }
  return wide::parts_of(raw);
}

Time time_of(const BigFraction& fraction) {
  return TimeAccess::adopt(wide::store(wide::Rational(fraction.top, fraction.bottom)));
}

BigInteger floor_of(const BigFraction& fraction) {
  BigInteger quotient;
  BigInteger rest;
  divide_qr(fraction.top, fraction.bottom, quotient, rest);
  if (rest < 0) --quotient;
  return quotient;
}

double double_of(const BigFraction& fraction) {
  using Double = std::numeric_limits<double>;
  const int sign = fraction.top.sign();
  if (sign == 0) return 0;
  const BigInteger top = abs(fraction.top);
  const BigInteger& bottom = fraction.bottom;

  // Make 2^exponent <= top / bottom < 2^(exponent + 1).
  std::int64_t exponent =
      static_cast<std::int64_t>(msb(top)) - static_cast<std::int64_t>(msb(bottom));
  if (exponent < 0 ? BigInteger(top << -exponent) < bottom : top < BigInteger(bottom << exponent))
    --exponent;
  if (exponent >= Double::max_exponent) return sign * Double::infinity();

  // Subnormal numbers share the last place of the smallest normal one.
  const auto last_place =
      static_cast<int>(std::max<std::int64_t>(exponent + 1, Double::min_exponent) - Double::digits);
  const auto significand =
      static_cast<std::int64_t>(wide::round_quotient(top, bottom, -last_place));
  return sign * std::ldexp(static_cast<double>(significand), last_place);
}

std::vector<PrimePower> take_small_primes(BigInteger& number) {
  std::vector<PrimePower> found;
  for (std::uint32_t prime = 2; prime <= UINT16_MAX && number != 1; prime += prime == 2 ? 1 : 2) {
    if (number < prime * prime && number <= UINT16_MAX) prime = static_cast<std::uint32_t>(number);
    std::int64_t count = 0;
    for (; integer_modulus(number, prime) == 0; ++count) number /= prime;
    if (count != 0) found.push_back({prime, count});
  }
  return found;
}

}  // namespace exadevs::detail
