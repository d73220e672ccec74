#pragma once

#include <exadevs/time/detail/raw.hpp>

#include <algorithm>
#include <array>
#include <limits>

namespace exadevs::detail {

/// top / (2^twos 5^fives), with both parts below 2^126. Most wide times are sums of long decimals,
/// and in this form they need no greatest common divisor. An operation that would overflow gives
/// nothing.
struct LongDecimal {
  static constexpr Uint128 limit = Uint128{1} << 126;

  /// `bottom` is positive.
  static std::optional<LongDecimal> of(Int128 top, Uint128 bottom) {
    if (magnitude(top) >= limit || bottom >= limit) return std::nullopt;
    const int twos = trailing_zeros(bottom);
    const auto* power = std::ranges::lower_bound(powers_of_five, bottom >> twos);
    if (power == powers_of_five.end() || *power != bottom >> twos) return std::nullopt;
    return LongDecimal{top, twos, static_cast<int>(power - powers_of_five.begin())};
  }

  Uint128 bottom() const { return powers_of_five[fives] << twos; }

  LongDecimal in_lowest_terms() const {
    if (top == 0) return {};
    const int shift = std::min(twos, trailing_zeros(magnitude(top)));
    Uint128 size = magnitude(top) >> shift;
    // Multiplying by the inverse of 5 modulo 2^128 divides its multiples, and only they get smaller
    // than a fifth of the range.
    constexpr Uint128 fifth = ~Uint128{0} / 5;
    constexpr Uint128 inverse = 4 * fifth + 1;
    int left = fives;
    for (; left > 0 && size * inverse <= fifth; --left) size *= inverse;
    return {top < 0 ? -static_cast<Int128>(size) : static_cast<Int128>(size), twos - shift, left};
  }

  /// This plus `sign` times the other, not in lowest terms.
  std::optional<LongDecimal> plus(int sign, const LongDecimal& other) const {
    LongDecimal sum{0, std::max(twos, other.twos), std::max(fives, other.fives)};
    if (powers_of_five[sum.fives] >= limit >> sum.twos) return std::nullopt;
    const auto add = [&sum](Int128 term, const LongDecimal& form) {
      const Uint128 factor = powers_of_five[sum.fives - form.fives] << (sum.twos - form.twos);
      return !__builtin_mul_overflow(term, static_cast<Int128>(factor), &term) &&
             !__builtin_add_overflow(sum.top, term, &sum.top);
    };
    if (!add(top, *this) || !add(sign * other.top, other) || magnitude(sum.top) >= limit)
      return std::nullopt;
    return sum;
  }

  /// Correctly rounded; nothing where the errors of a long double leave that in doubt.
  std::optional<double> to_double() const {
    const long double quotient = static_cast<long double>(top) / static_cast<long double>(bottom());
    const long double doubt = quotient * (4 * std::numeric_limits<long double>::epsilon());
    const auto nearest = static_cast<double>(quotient - doubt);
    if (nearest != static_cast<double>(quotient + doubt)) return std::nullopt;
    return nearest;
  }

  Int128 top = 0;
  int twos = 0;
  int fives = 0;

 private:
  static int trailing_zeros(Uint128 number) {
    const auto low = static_cast<std::uint64_t>(number);
    return low != 0 ? std::countr_zero(low)
                    : 64 + std::countr_zero(static_cast<std::uint64_t>(number >> 64));
  }

  static constexpr std::array<Uint128, 55> powers_of_five = [] {
    std::array<Uint128, 55> powers{1};
    for (std::size_t at = 1; at < powers.size(); ++at) powers[at] = 5 * powers[at - 1];
    return powers;
  }();
};

}  // namespace exadevs::detail
