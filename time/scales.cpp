#include <exadevs/time/detail/big.hpp>
#include <exadevs/time/scales.hpp>

#include <cmath>
#include <vector>

namespace exadevs {
namespace detail {
namespace {

/// factor * base^exponent, or 0 if that does not fit. The exponent is not negative.
std::int64_t times_power(std::int64_t factor, std::int64_t base, std::int64_t exponent) {
  for (; exponent > 0 && factor != 0; --exponent) {
    if (__builtin_mul_overflow(factor, base, &factor)) return 0;
  }
  return factor;
}

Time power_as_time(std::uint32_t base, int exponent) {
  if (const std::int64_t small = times_power(1, base, std::abs(exponent)))
    return exponent < 0 ? Time::ratio(1, small) : Time(small);
  const BigInteger power = pow(BigInteger(base), static_cast<unsigned>(std::abs(exponent)));
  return time_of(exponent < 0 ? BigFraction{1, power} : BigFraction{power});
}

bool is_magnitude(const BigInteger& value) { return value >= INT64_MIN && value <= INT64_MAX; }

/// `number` has no prime below 2^16. Two such primes would not fit in one base.
std::optional<PrimePower> as_large_prime_power(const BigInteger& number) {
  const auto bits = static_cast<std::int64_t>(msb(number));
  const std::int64_t dropped = std::max<std::int64_t>(0, bits - 60);
  const double logarithm =
      static_cast<double>(dropped) +
      std::log2(static_cast<double>(static_cast<std::uint64_t>(BigInteger(number >> dropped))));
  for (std::int64_t count = bits / 32 + 1; count <= bits / 16; ++count) {
    const auto root =
        static_cast<std::uint64_t>(std::llround(std::exp2(logarithm / static_cast<double>(count))));
    if (root <= UINT32_MAX && integer_modulus(number, root) == 0 &&
        pow(BigInteger(root), static_cast<unsigned>(count)) == number) {
      return PrimePower{static_cast<std::uint32_t>(root), count};
    }
  }
  return std::nullopt;
}

/// For each exponent, the least base that clears the denominator gives the least mantissa. Of equal
/// mantissas, that with the smaller base is kept: a nanosecond is 10^-9 and not 1000^-3.
std::optional<OnScale<MbfpScale>> balance_fraction(std::int64_t top, BigInteger bottom) {
  std::vector<PrimePower> primes = take_small_primes(bottom);
  if (bottom != 1) {
    const std::optional<PrimePower> large = as_large_prime_power(bottom);
    if (!large) return std::nullopt;
    primes.push_back(*large);
  }
  const std::int64_t deepest = std::ranges::max(primes, {}, &PrimePower::count).count;
  std::optional<OnScale<MbfpScale>> best;
  for (std::int64_t depth = 1; depth <= std::min<std::int64_t>(deepest, -INT16_MIN); ++depth) {
    std::int64_t base = 1;
    std::int64_t mantissa = top;
    for (const auto& [prime, count] : primes) {
      const std::int64_t share = (count + depth - 1) / depth;
      base = times_power(base, prime, share);
      mantissa = times_power(mantissa, prime, share * depth - count);
    }
    if (base == 0 || base > UINT32_MAX || mantissa == 0) continue;
    if (!best || magnitude(mantissa) <= magnitude(best->magnitude))
      best = {mantissa, MbfpScale(base, -depth)};
  }
  return best;
}

std::optional<OnScale<MbfpScale>> balance_large_integer(const BigInteger& value) {
  BigInteger rest = abs(value);
  const std::vector<PrimePower> primes = take_small_primes(rest);
  if (primes.empty() || !is_magnitude(rest)) return std::nullopt;
  for (std::uint32_t base = 2; base <= MbfpScale::max_rising_base; ++base) {
    const auto share_of = [base](std::uint32_t prime) {
      std::int64_t share = 0;
      for (std::uint32_t left = base; left % prime == 0; left /= prime) ++share;
      return share;
    };
    std::int64_t covered = 1;
    std::int64_t height = INT16_MAX;
    for (const auto& [prime, count] : primes) {
      const std::int64_t share = share_of(prime);
      covered = times_power(covered, prime, share);
      if (share != 0) height = std::min(height, count / share);
    }
    if (covered != base) continue;
    std::int64_t mantissa = value.sign() * static_cast<std::int64_t>(rest);
    for (const auto& [prime, count] : primes)
      mantissa = times_power(mantissa, prime, count - share_of(prime) * height);
    if (mantissa != 0) return {{mantissa, MbfpScale(base, height)}};
  }
  return std::nullopt;
}

}  // namespace

std::int64_t scale_ratio(RsfpScale coarse, RsfpScale fine) {
  const int shift = coarse.exponent - fine.exponent;
  if (std::abs(shift) > 78) return 0;
  const Int128 top = Int128{coarse.numerator} * fine.denominator << std::max(shift, 0);
  const Int128 bottom = Int128{fine.numerator} * coarse.denominator << std::max(-shift, 0);
  if (top < bottom) return 0;
  const Int128 ratio = bottom == 1 ? top : top / bottom;
  return ratio * bottom == top && fits_64_bits(ratio) ? static_cast<std::int64_t>(ratio) : 0;
}

std::int64_t scale_ratio(MbfpScale coarse, MbfpScale fine) {
  if (coarse.base == fine.base) {
    const int shift = coarse.exponent - fine.exponent;
    return shift < 0 ? 0 : times_power(1, fine.base, shift);
  }
  const auto above = [](MbfpScale a, MbfpScale b) {
    return times_power(times_power(1, a.base, a.exponent), b.base, -b.exponent);
  };
  const std::int64_t top = above(coarse, fine);
  const std::int64_t bottom = above(fine, coarse);
  return bottom != 0 && top % bottom == 0 ? top / bottom : 0;
}

template <>
std::optional<OnScale<RsfpScale>> balance(const Time& value) {
  if (const auto integer = value.to_integer()) return {{*integer, {}}};
  auto [top, bottom] = fraction_of(value);
  const int sign = top.sign();
  top = abs(top);
  const std::int64_t twos =
      static_cast<std::int64_t>(lsb(top)) - static_cast<std::int64_t>(lsb(bottom));
  const std::int64_t exponent = std::clamp<std::int64_t>(twos, INT16_MIN, INT16_MAX);
  (exponent > 0 ? top : bottom) >>= std::abs(exponent);
  if (bottom > UINT32_MAX || msb(top) >= 63 + 16) return std::nullopt;

  const Int128 weight = sign * (Int128{static_cast<std::uint64_t>(BigInteger(top >> 64))} << 64 |
                                static_cast<std::uint64_t>(BigInteger(top & UINT64_MAX)));
  for (std::int64_t quantum = 1; quantum <= UINT16_MAX; ++quantum) {
    if (weight % quantum == 0 && fits_64_bits(weight / quantum)) {
      return {{static_cast<std::int64_t>(weight / quantum),
               RsfpScale(quantum, static_cast<std::int64_t>(bottom), exponent)}};
    }
  }
  return std::nullopt;
}

template <>
std::optional<OnScale<MbfpScale>> balance(const Time& value) {
  if (const auto integer = value.to_integer()) return {{*integer, {}}};
  const auto [top, bottom] = fraction_of(value);
  // Beyond this no base and exponent reach, and factoring would only take long.
  constexpr unsigned max_bits = 32 * 32768 + 64;
  if (msb(BigInteger(abs(top))) > max_bits || msb(bottom) > max_bits) return std::nullopt;
  if (bottom == 1) return balance_large_integer(top);
  if (!is_magnitude(top)) return std::nullopt;
  return balance_fraction(static_cast<std::int64_t>(top), bottom);
}

}  // namespace detail

Time RsfpScale::value() const {
  return Time::ratio(numerator, denominator) * detail::power_as_time(2, exponent);
}

Time MbfpScale::value() const { return detail::power_as_time(base, exponent); }

}  // namespace exadevs
