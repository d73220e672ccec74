#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/time.hpp>

#include <bit>
#include <cmath>

namespace exadevs::detail::slow {
namespace {

constexpr int significand_bits = std::numeric_limits<double>::digits;

// For exponents of normal numbers only; much quicker than ldexp.
double power_of_two(int exponent) {
  constexpr int bias = std::numeric_limits<double>::max_exponent - 1;
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + bias)
                               << (significand_bits - 1));
}

// As wide::nearest_count, when 128 bits are enough.
std::optional<Int128> nearest_count(double seconds, Raw resolution) {
  if (resolution.scale < 0) return std::nullopt;
  int exponent = 0;
  const double significand =
      std::frexp(std::fabs(seconds), &exponent) * power_of_two(significand_bits);
  const int shift = significand_bits - exponent;
  const auto ticks = static_cast<std::uint64_t>(resolution.ticks);
  if (shift < 0 || shift > 63 + std::countl_zero(ticks)) return std::nullopt;

  const Uint128 numerator = Uint128{static_cast<std::uint64_t>(significand)} * resolution.scale;
  const Uint128 denominator = Uint128{ticks} << shift;
  auto count = static_cast<Int128>(numerator / denominator);
  const Uint128 twice_rest = 2 * (numerator % denominator);
  if (twice_rest > denominator || (twice_rest == denominator && count % 2 != 0)) ++count;
  return seconds < 0 ? -count : count;
}

}  // namespace

double to_double(Raw a) {
  if (is_symbolic(a.scale)) return symbolic::to_double(TimeAccess::copy(a));
  if (a.scale < 0) return wide::to_double(a);
  if (a.scale == 0) return std::numeric_limits<double>::infinity();
  if (a.ticks == 0) return 0;

  // Shift so that the quotient has 63 or 64 bits. Its last bit then records a remainder, which is
  // all that the conversion needs in order to round as it would round the exact quotient.
  const auto ticks = static_cast<std::uint64_t>(magnitude(a.ticks));
  const auto scale = static_cast<std::uint64_t>(a.scale);
  const int shift = 63 + std::countl_zero(ticks) - std::countl_zero(scale);
  const Uint128 numerator = Uint128{ticks} << shift;
  const auto quotient = static_cast<std::uint64_t>(numerator / scale);
  const std::uint64_t inexact = Uint128{scale} * quotient != numerator ? 1 : 0;
  const double value = static_cast<double>(quotient | inexact) * power_of_two(-shift);
  return a.ticks < 0 ? -value : value;
}

Raw nearest(double seconds, Raw resolution) {
  const Time step = TimeAccess::copy(resolution);
  if (is_symbolic(resolution.scale)) throw TimeError("a resolution must be a known fraction");
  if (step.is_infinite() || step <= 0) {
    throw TimeError("a resolution must be positive and finite, not " + step.to_string());
  }
  if (std::isnan(seconds)) throw TimeError("cannot make a time from NaN");
  if (std::isinf(seconds)) {
    if (seconds < 0) throw TimeError("cannot make a time from -inf: there is no negative infinity");
    return raw_infinity;
  }
  const std::optional<Int128> count = nearest_count(seconds, resolution);
  const Raw steps = count ? fraction(*count, 1) : wide::nearest_count(seconds, resolution);
  return TimeAccess::surrender(TimeAccess::adopt(steps) * step);
}

}  // namespace exadevs::detail::slow
