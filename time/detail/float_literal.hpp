#pragma once

#include <exadevs/time/detail/decimal.hpp>

#include <bit>
#include <limits>

namespace exadevs::detail {

/// The number odd * 2^exponent, or zero.
struct Dyadic {
  std::uint64_t odd = 0;
  std::int64_t exponent = 0;
  bool is_negative = false;
  /// False if the number that this stands for has no such form.
  bool is_valid = true;

  template <class F>
  constexpr bool fits() const {
    using Limits = std::numeric_limits<F>;
    const int bits = 64 - std::countl_zero(odd);
    return is_valid && bits <= Limits::digits && exponent + bits <= Limits::max_exponent &&
           exponent >= Limits::min_exponent - Limits::digits;
  }

  template <class F>
  constexpr F value() const {
    auto result = static_cast<F>(odd);
    for (std::int64_t left = exponent; left > 0; --left) result *= 2;
    for (std::int64_t left = exponent; left < 0; ++left) result /= 2;
    return is_negative ? -result : result;
  }
};

/// The type of an _sf literal.
template <Dyadic Number>
struct FloatLiteral {
  constexpr auto operator-() const {
    return FloatLiteral<Dyadic{Number.odd, Number.exponent, !Number.is_negative}>();
  }
};

template <std::size_t Size>
constexpr Dyadic dyadic_of(const Decimal& number) {
  constexpr Dyadic invalid{.is_valid = false};
  using Digits = std::array<int, Size>;
  Digits digits{};
  std::size_t at = Size - number.digits();
  for (const std::string_view part : {number.whole, number.fraction}) {
    for (const char digit : part) digits[at++] = digit - '0';
  }
  if (digits == Digits{}) return {};
  const auto divide = [&digits](int divisor) {
    int rest = 0;
    for (int& digit : digits) {
      rest = rest * 10 + digit;
      digit = rest / divisor;
      rest %= divisor;
    }
  };

  Dyadic result{.exponent = number.power_of_ten({})};
  std::int64_t fives = result.exponent;
  for (; fives < 0; ++fives) {
    if (digits.back() % 5 != 0) return invalid;
    divide(5);
  }
  for (; digits.back() % 2 == 0; ++result.exponent) divide(2);
  Uint128 odd = 0;
  for (const int digit : digits) {
    odd = odd * 10 + digit;
    if (odd > UINT64_MAX) return invalid;
  }
  for (; fives > 0; --fives) {
    odd *= 5;
    if (odd > UINT64_MAX) return invalid;
  }
  result.odd = static_cast<std::uint64_t>(odd);
  return result;
}

template <char... Chars>
constexpr auto read_float_literal() {
  constexpr Dyadic number = dyadic_of<sizeof...(Chars)>(literal_decimal<Chars...>());
  static_assert(number.is_valid, "no floating-point type holds this literal exactly");
  return FloatLiteral<number>();
}

}  // namespace exadevs::detail
