#include <exadevs/time/detail/big.hpp>
#include <exadevs/time/detail/fraction_text.hpp>
#include <exadevs/time/detail/shared.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace exadevs::detail {
namespace wide {
namespace {

using Integer = BigInteger;
using Rational = boost::multiprecision::cpp_rational;
using Double = std::numeric_limits<double>;

using SharedFraction = SharedValue<Rational>;

Rational load(Raw a) {
  return a.scale < 0 ? SharedFraction::at(a.ticks) : Rational(Integer(a.ticks), Integer(a.scale));
}

Raw store(Rational value) {
  using Limits = std::numeric_limits<std::int64_t>;
  const Integer ticks = numerator(value);
  const Integer scale = denominator(value);
  if (ticks >= Limits::min() && ticks <= Limits::max() && scale <= Limits::max()) {
    return {static_cast<std::int64_t>(ticks), static_cast<std::int64_t>(scale)};
  }
  return {(new SharedFraction(std::move(value)))->handle(), wide_scale};
}

Integer to_integer(Int128 value) {
  Integer result = static_cast<std::uint64_t>(magnitude(value) >> 64);
  result <<= 64;
  result += static_cast<std::uint64_t>(magnitude(value));
  if (value < 0) result *= -1;
  return result;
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
  // Cross-multiplying is much quicker than Boost's comparison, and covers infinity too.
  const auto top = [](Raw x) {
    return x.scale < 0 ? numerator(SharedFraction::at(x.ticks)) : Integer(x.ticks);
  };
  const auto bottom = [](Raw x) {
    return x.scale < 0 ? denominator(SharedFraction::at(x.ticks)) : Integer(x.scale);
  };
  const Integer left = top(a) * bottom(b);
  const Integer right = top(b) * bottom(a);
  return left.compare(right);
}

Raw fraction(Int128 numerator, Int128 denominator) {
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

Raw add(Raw a, Raw b) { return store(load(a) + load(b)); }
Raw subtract(Raw a, Raw b) { return store(load(a) - load(b)); }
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

double to_double(Raw a) { return double_of(fraction_of(TimeAccess::copy(a))); }

std::string to_string(Raw a) {
  const Rational value = load(a);
  return fraction_text<Integer>(value.sign() < 0, abs(numerator(value)), denominator(value),
                                [](const Integer& part) { return part.str(); });
}

}  // namespace wide

BigFraction fraction_of(const Time& time) {
  const Raw raw = TimeAccess::borrow(time);
  if (raw.scale > 0) {
    const Raw lowest = slow::lowest_terms(raw);
    return {lowest.ticks, lowest.scale};
  }
  const wide::Rational& value = wide::SharedFraction::at(raw.ticks);
  return {numerator(value), denominator(value)};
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
