#pragma once

#include <bit>
#include <cstdint>
#include <optional>

namespace exadevs::detail {

using Int128 = __int128_t;
using Uint128 = __uint128_t;

// The two words of a Time. Being trivially copyable, they pass to and from the slow paths in
// registers. A Raw argument is borrowed; a Raw result owns its reference to a wide value.
//
//   scale > 0   ticks / scale seconds, not necessarily in lowest terms
//   scale == 0  infinity; ticks is 1, so cross-multiplying orders it after everything else
//   scale < 0   ticks points to a shared value that has no scaled form, and so is never 0: a wide
//               fraction or, below that scale, a combination of symbols
struct Raw {
  std::int64_t ticks;
  std::int64_t scale;
};

inline constexpr Raw raw_infinity{1, 0};
inline constexpr std::int64_t wide_scale = -1;
inline constexpr std::int64_t irrational_scale = -2;
inline constexpr std::int64_t uncertain_scale = -3;

constexpr bool is_symbolic(std::int64_t scale) { return scale < wide_scale; }

constexpr bool fits_64_bits(Int128 value) { return value == static_cast<std::int64_t>(value); }

constexpr Uint128 magnitude(Int128 value) {
  return value < 0 ? -static_cast<Uint128>(value) : static_cast<Uint128>(value);
}

// The scaled form of a fraction with a positive denominator: as it stands if that fits, or else
// in lowest terms if that does.
constexpr std::optional<Raw> narrow(Int128 numerator, Int128 denominator) {
  if (!fits_64_bits(numerator) || !fits_64_bits(denominator)) {
    Uint128 divisor = denominator;
    for (Uint128 rest = magnitude(numerator); rest != 0;) {
      const Uint128 next = divisor % rest;
      divisor = rest;
      rest = next;
    }
    numerator /= static_cast<Int128>(divisor);
    denominator /= static_cast<Int128>(divisor);
    if (!fits_64_bits(numerator) || !fits_64_bits(denominator)) return std::nullopt;
  }
  return Raw{static_cast<std::int64_t>(numerator), static_cast<std::int64_t>(denominator)};
}

// Rounds a count that is known to within a relative 2^-50, as four roundings leave it. False where
// it is too near a tie for that to be enough, or is negative or large.
[[gnu::always_inline]] inline bool round_clear_of_tie(double steps, std::int64_t& count) {
  if (!(steps >= 0 && steps < 0x1p49)) [[unlikely]]
    return false;
  // Adding 2^52 leaves the nearest integer in the low bits, sooner than a conversion would.
  count = std::bit_cast<std::int64_t>(steps + 0x1p52) - std::bit_cast<std::int64_t>(0x1p52);
  return 0.5 - __builtin_fabs(steps - static_cast<double>(count)) > steps * 0x1p-50;
}

// The out-of-line halves of Time's operations. Each is right for every operand.
namespace slow {

[[gnu::noinline]] Raw fraction(Int128 numerator, Int128 denominator);
[[gnu::noinline]] Raw add(Raw a, Raw b);
[[gnu::noinline]] Raw subtract(Raw a, Raw b);
[[gnu::noinline]] Raw multiply(Raw a, Raw b);
[[gnu::noinline]] Raw divide(Raw a, Raw b);
[[gnu::noinline]] Raw modulo(Raw a, Raw b);
[[gnu::noinline]] Raw floor(Raw a);
[[gnu::noinline]] Raw lowest_terms(Raw a);
[[gnu::noinline]] Raw nearest(double seconds, Raw resolution);
[[gnu::noinline]] double to_double(Raw a);
[[gnu::noinline]] std::optional<std::int64_t> to_integer(Raw a);

// The value of `a` on `scale` if it has one, or else `a` itself, still borrowed.
[[gnu::noinline]] Raw rescale(Raw a, std::int64_t scale) noexcept;

}  // namespace slow

// What the inline code needs of wide values.
namespace wide {

[[gnu::noinline, gnu::cold]] void retain(std::int64_t handle) noexcept;
[[gnu::noinline, gnu::cold]] void release(std::int64_t handle) noexcept;

// Negative, zero or positive as a < b, a == b or a > b. Either may be of any kind.
[[gnu::noinline, gnu::cold]] int compare(Raw a, Raw b);
// These ask less of irrational and uncertain times than compare() does.
[[gnu::noinline, gnu::cold]] bool equal(Raw a, Raw b);
[[gnu::noinline, gnu::cold]] bool less(Raw a, Raw b);

}  // namespace wide

// Inline code reaches the slow paths through this. Given a Raw to pass, GCC loads it as a vector
// and spills it before the branch, at the fast path's expense; separate words stay in registers.
template <auto Function>
[[gnu::noinline]] auto out_of_line(std::int64_t a_ticks, std::int64_t a_scale, std::int64_t b_ticks,
                                   std::int64_t b_scale) {
  return Function({a_ticks, a_scale}, {b_ticks, b_scale});
}

}  // namespace exadevs::detail
