#pragma once

#include <exadevs/time/time.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string_view>

// What the magnitude of a Scaled time counts. A scale is a positive number of seconds.
namespace exadevs {

namespace detail {

template <class Scale>
struct OnScale {
  std::int64_t magnitude;
  Scale scale;
};

template <class Field>
constexpr Field scale_field(std::int64_t value, std::int64_t least, const char* complaint) {
  if (value < least || !std::in_range<Field>(value)) throw TimeError(complaint);
  return static_cast<Field>(value);
}

constexpr std::int16_t scale_exponent(std::int64_t value) {
  return scale_field<std::int16_t>(value, INT16_MIN, "an exponent must be from -32768 to 32767");
}

constexpr bool is_exact_in_double(std::int64_t value) {
  constexpr std::uint64_t limit = std::uint64_t{1} << 53;
  return static_cast<std::uint64_t>(value) + limit <= 2 * limit;
}

}  // namespace detail

/// The scale of a rational-scaled floating-point number: numerator / denominator * 2^exponent.
/// The fraction is called its quantum.
struct RsfpScale {
  static constexpr std::string_view name = "RSFP";

  constexpr RsfpScale() = default;
  constexpr RsfpScale(std::int64_t top, std::int64_t bottom, std::int64_t power = 0)
      : denominator(detail::scale_field<std::uint32_t>(
            bottom, 1, "a quantum's denominator must be from 1 to 4294967295")),
        numerator(detail::scale_field<std::uint16_t>(
            top, 1, "a quantum's numerator must be from 1 to 65535")),
        exponent(detail::scale_exponent(power)) {}

  Time value() const;

  /// The coarsest scale of which both are multiples, if there is one.
  static constexpr std::optional<RsfpScale> common(RsfpScale a, RsfpScale b) {
    const auto [a_top, a_bottom, a_power] = a.odd_form();
    const auto [b_top, b_bottom, b_power] = b.odd_form();
    const std::uint64_t bottom = std::lcm(a_bottom, b_bottom);
    const int power = std::min(a_power, b_power);
    if (bottom > UINT32_MAX || power < INT16_MIN) return std::nullopt;
    return RsfpScale(static_cast<std::int64_t>(std::gcd(a_top, b_top)),
                     static_cast<std::int64_t>(bottom), std::min(power, int{INT16_MAX}));
  }

  std::uint32_t denominator = 1;
  std::uint16_t numerator = 1;
  std::int16_t exponent = 0;

 private:
  struct OddForm {
    std::uint64_t top;
    std::uint64_t bottom;
    int power;
  };

  constexpr OddForm odd_form() const {
    const auto shared = std::gcd<std::uint32_t, std::uint32_t>(numerator, denominator);
    const std::uint32_t top = numerator / shared;
    const std::uint32_t bottom = denominator / shared;
    return {top >> std::countr_zero(top), bottom >> std::countr_zero(bottom),
            exponent + std::countr_zero(top) - std::countr_zero(bottom)};
  }
};

/// The scale of a multi-base floating-point number: base^exponent.
struct MbfpScale {
  static constexpr std::string_view name = "MBFP";

  constexpr MbfpScale() = default;
  constexpr MbfpScale(std::int64_t radix, std::int64_t power)
      : base(detail::scale_field<std::uint32_t>(radix, 2, "a base must be from 2 to 4294967295")),
        exponent(detail::scale_exponent(power)) {
    if (exponent > 0 && base > max_rising_base)
      throw TimeError("with a positive exponent, a base must be at most 65535");
  }

  Time value() const;

  /// The least common multiple of the bases, to the lower exponent. Both are multiples of that.
  static constexpr std::optional<MbfpScale> common(MbfpScale a, MbfpScale b) {
    if (a.base == b.base) return a.exponent < b.exponent ? a : b;
    const auto base = std::lcm<std::uint64_t, std::uint64_t>(a.base, b.base);
    const std::int32_t lower = std::min({a.exponent, b.exponent, 0});
    if (base <= UINT32_MAX) return MbfpScale(static_cast<std::int64_t>(base), lower);
    if (a.exponent < 0 && b.exponent < 0) return std::nullopt;
    return MbfpScale(a.exponent < b.exponent ? a.base : b.base, lower);
  }

  /// Balancing tries every base up to this for a large integer; more would mean factoring it.
  static constexpr std::uint32_t max_rising_base = 65535;

  std::uint32_t base = 2;
  std::int32_t exponent = 0;
};

namespace detail {

// What differs between the two kinds of scale. A divisor of zero marks infinity.

template <class Scale>
constexpr bool same_scale(Scale a, Scale b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

constexpr std::uint32_t& divisor_of(RsfpScale& scale) { return scale.denominator; }
constexpr std::uint32_t& divisor_of(MbfpScale& scale) { return scale.base; }

/// The correctly rounded value, where one floating-point division or product gives it.
[[gnu::always_inline]] inline bool quick_double(std::int64_t magnitude, RsfpScale scale,
                                                double& value) {
  std::int64_t top = 0;
  if (__builtin_mul_overflow(magnitude, std::int64_t{scale.numerator}, &top) ||
      !is_exact_in_double(top) || scale.denominator == 0 || scale.exponent < -900 ||
      scale.exponent > 900) {
    return false;
  }
  const auto power = std::bit_cast<double>(static_cast<std::uint64_t>(scale.exponent + 1023) << 52);
  value = static_cast<double>(top) * power / scale.denominator;
  return true;
}

[[gnu::always_inline]] inline bool quick_double(std::int64_t magnitude, MbfpScale scale,
                                                double& value) {
  const auto count = static_cast<std::uint32_t>(std::abs(scale.exponent));
  if (!is_exact_in_double(magnitude) || scale.base == 0 || count > 53) return false;
  double power = count % 2 == 0 ? 1 : scale.base;
  double square = scale.base;
  for (std::uint32_t left = count / 2; left != 0; left /= 2) {
    square *= square;
    if (left % 2 != 0) power *= square;
  }
  if (power >= 0x1p53) return false;
  const auto top = static_cast<double>(magnitude);
  value = scale.exponent < 0 ? top / power : top * power;
  return true;
}

/// How many of `fine` make one `coarse`; 0 if that is no integer, or is not found in 64 bits.
std::int64_t scale_ratio(RsfpScale coarse, RsfpScale fine);
std::int64_t scale_ratio(MbfpScale coarse, MbfpScale fine);

/// Shares out a finite rational's weight among the fields so that each fits. Empty only if no
/// way of doing so exists: whether a result fails thus depends on its value alone.
template <class Scale>
std::optional<OnScale<Scale>> balance(const Time& value);
template <>
std::optional<OnScale<RsfpScale>> balance(const Time& value);
template <>
std::optional<OnScale<MbfpScale>> balance(const Time& value);

}  // namespace detail
}  // namespace exadevs
