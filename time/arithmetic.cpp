#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/time.hpp>

#include <numeric>

namespace exadevs::detail::slow {
namespace {

bool is_infinite(Raw a) { return a.scale == 0; }
bool is_zero(Raw a) { return a.ticks == 0; }
bool both_scaled(Raw a, Raw b) { return a.scale > 0 && b.scale > 0; }

Raw copy(Raw a) {
  if (a.scale < 0) wide::retain(a.ticks);
  return a;
}

Time as_time(Raw a) { return TimeAccess::copy(a); }

// For finite operands of which one has no scaled form.
template <auto OnFractions, auto OnSymbols>
Raw unscaled(Raw a, Raw b) {
  if (!is_symbolic(std::min(a.scale, b.scale))) return OnFractions(a, b);
  return TimeAccess::surrender(OnSymbols(as_time(a), as_time(b)));
}

[[noreturn, gnu::cold]] void refuse(Raw a, const char* operation, Raw b, const char* reason) {
  refuse_operation(as_time(a), operation, as_time(b), reason);
}

constexpr const char* undefined = "the result is undefined";
constexpr const char* negative_infinity = "there is no negative infinity";
constexpr const char* zero_divisor = "division by zero";

// Two scaled values on the least common multiple of their scales. All are below 2^126.
struct Aligned {
  Int128 a;
  Int128 b;
  Int128 scale;
};

[[gnu::always_inline]] inline Aligned align(Raw a, Raw b) {
  const auto stretch = [&](std::int64_t a_factor, std::int64_t b_factor) {
    return Aligned{Int128{a.ticks} * a_factor, Int128{b.ticks} * b_factor,
                   Int128{a.scale} * a_factor};
  };
  // Usually one scale divides the other, and often it is 1, which takes no division to see.
  if (b.scale == 1) return stretch(1, a.scale);
  if (a.scale == 1) return stretch(b.scale, 1);
  if (a.scale >= b.scale && a.scale % b.scale == 0) return stretch(1, a.scale / b.scale);
  if (a.scale < b.scale && b.scale % a.scale == 0) return stretch(b.scale / a.scale, 1);
  const std::int64_t common = std::gcd(a.scale, b.scale);
  return stretch(b.scale / common, a.scale / common);
}

[[gnu::always_inline]] inline Raw on_scale(Int128 ticks, Int128 scale) {
  if (!fits_64_bits(ticks) || !fits_64_bits(scale)) return wide::fraction(ticks, scale);
  return {static_cast<std::int64_t>(ticks), static_cast<std::int64_t>(scale)};
}

// Products and quotients are reduced, or their scales would multiply without end.
Raw reduced(Int128 numerator, Int128 denominator) {
  const Raw result = on_scale(numerator, denominator);
  return result.scale > 0 ? lowest_terms(result) : result;
}

}  // namespace

Raw fraction(Int128 numerator, Int128 denominator) { return on_scale(numerator, denominator); }

Raw add(Raw a, Raw b) {
  if (is_zero(b)) return copy(a);
  if (is_zero(a)) return copy(b);
  if (is_infinite(a) || is_infinite(b)) return raw_infinity;
  if (!both_scaled(a, b)) return unscaled<wide::add, symbolic::add>(a, b);
  const Aligned both = align(a, b);
  return on_scale(both.a + both.b, both.scale);
}

Raw subtract(Raw a, Raw b) {
  if (is_zero(b)) return copy(a);
  if (is_infinite(b)) refuse(a, " - ", b, is_infinite(a) ? undefined : negative_infinity);
  if (is_infinite(a)) return raw_infinity;
  if (!both_scaled(a, b)) return unscaled<wide::subtract, symbolic::subtract>(a, b);
  const Aligned both = align(a, b);
  return on_scale(both.a - both.b, both.scale);
}

Raw multiply(Raw a, Raw b) {
  if (both_scaled(a, b)) return reduced(Int128{a.ticks} * b.ticks, Int128{a.scale} * b.scale);
  if (!is_infinite(a) && !is_infinite(b)) return unscaled<wide::multiply, symbolic::multiply>(a, b);
  if (as_time(a).is_zero() || as_time(b).is_zero()) refuse(a, " * ", b, undefined);
  if (as_time(is_infinite(a) ? b : a).is_negative()) refuse(a, " * ", b, negative_infinity);
  return raw_infinity;
}

Raw divide(Raw a, Raw b) {
  if (is_zero(b) || (b.scale < 0 && as_time(b).is_zero())) refuse(a, " / ", b, zero_divisor);
  if (both_scaled(a, b)) {
    const Int128 numerator = Int128{a.ticks} * b.scale;
    const Int128 denominator = Int128{a.scale} * b.ticks;
    return denominator < 0 ? reduced(-numerator, -denominator) : reduced(numerator, denominator);
  }
  if (!is_infinite(a))
    return is_infinite(b) ? Raw{0, 1} : unscaled<wide::divide, symbolic::divide>(a, b);
  if (is_infinite(b)) refuse(a, " / ", b, undefined);
  if (as_time(b).is_negative()) refuse(a, " / ", b, negative_infinity);
  return raw_infinity;
}

Raw modulo(Raw a, Raw b) {
  if (is_zero(b)) refuse(a, " % ", b, zero_divisor);
  if (both_scaled(a, b)) {
    const Aligned both = align(a, b);
    const Int128 rest = both.a % both.b;
    return on_scale(rest != 0 && (rest < 0) != (both.b < 0) ? rest + both.b : rest, both.scale);
  }
  const Time dividend = as_time(a);
  const Time divisor = as_time(b);
  if (is_infinite(a) || (is_infinite(b) && dividend.is_negative())) refuse(a, " % ", b, undefined);
  if (is_infinite(b)) return copy(a);
  return TimeAccess::surrender(dividend - symbolic::floor_of_quotient(dividend, divisor) * divisor);
}

std::optional<std::int64_t> to_integer(Raw a) { return symbolic::to_integer(as_time(a)); }

Raw floor(Raw a) {
  if (is_symbolic(a.scale)) return TimeAccess::surrender(symbolic::floor(as_time(a)));
  if (a.scale < 0) return wide::floor(a);
  if (is_infinite(a)) return a;
  return {a.ticks / a.scale - (a.ticks % a.scale < 0 ? 1 : 0), 1};
}

Raw lowest_terms(Raw a) {
  if (a.scale <= 1) return copy(a);
  const auto common = static_cast<std::int64_t>(std::gcd(
      static_cast<std::uint64_t>(magnitude(a.ticks)), static_cast<std::uint64_t>(a.scale)));
  return {a.ticks / common, a.scale / common};
}

Raw rescale(Raw a, std::int64_t scale) noexcept {
  if (a.scale <= 0 || scale <= 0) return a;
  if (is_zero(a)) return {0, scale};
  Int128 ticks = Int128{a.ticks} * scale;
  if (a.scale != 1) {
    const Int128 quotient =
        fits_64_bits(ticks) ? static_cast<std::int64_t>(ticks) / a.scale : ticks / a.scale;
    if (quotient * a.scale != ticks) return a;
    ticks = quotient;
  }
  return fits_64_bits(ticks) ? Raw{static_cast<std::int64_t>(ticks), scale} : a;
}

}  // namespace exadevs::detail::slow
