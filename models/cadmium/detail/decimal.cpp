#include "decimal.hpp"

#include <exadevs/time/detail/wide.hpp>

#include <cadmium/detail/support.hpp>

#include <array>
#include <charconv>
#include <cmath>

namespace exadevs::compat {
namespace {

bool is_small_integer(double number) {
  return std::fabs(number) < 1e12 &&
         number == static_cast<double>(static_cast<std::int64_t>(number));
}

}  // namespace

Decimal::Decimal(double number) : is_negative(number < 0) {
  number = std::fabs(number);
  if (is_small_integer(number)) {
    significand = static_cast<std::uint64_t>(number);
    return;
  }
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.begin(), text.end(), number, std::chars_format::scientific).ptr;
  const char* at = text.begin();
  int digits = 0;
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    significand = 10 * significand + (*at - '0');
    ++digits;
  }
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
  exponent -= digits - 1;
}

Time Decimal::time() const {
  using detail::Int128;
  const auto top = static_cast<std::int64_t>(is_negative ? -significand : significand);
  if (exponent == 0) return top;
  constexpr int max_places = 38;
  constexpr int max_zeros = 20;
  if (exponent < -max_places || exponent > max_zeros) {
    const Time size =
        detail::TimeAccess::adopt(detail::wide::decimal(std::to_string(significand), exponent));
    return is_negative ? -size : size;
  }
  Int128 power = 1;
  for (int left = std::abs(exponent); left > 0; --left) power *= 10;
  return detail::TimeAccess::adopt(exponent < 0 ? detail::slow::fraction(top, power)
                                                : detail::slow::fraction(top * power, 1));
}

double decimal_sum(double a, double b) {
  if (!std::isfinite(a + b) || (is_small_integer(a) && is_small_integer(b))) return a + b;
  return (Decimal(a).time() + Decimal(b).time()).to_double();
}

}  // namespace exadevs::compat
