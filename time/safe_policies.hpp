#pragma once

#include <exadevs/time/time.hpp>

#include <cstdint>
#include <ostream>
#include <string>

// What a SafeFloat checks, how it reports a failure, and what it converts to and from.
namespace exadevs {

/// Combine them with |, and leave some out with & ~.
enum class Check : std::uint32_t {
  none = 0,

  // Finite operands give an infinity.
  addition_overflow = 1U << 0,
  subtraction_overflow = 1U << 1,
  multiplication_overflow = 1U << 2,
  division_overflow = 1U << 3,
  overflow = 0xFU << 0,

  // The result is subnormal, or is zero where the true one is not.
  addition_underflow = 1U << 4,
  subtraction_underflow = 1U << 5,
  multiplication_underflow = 1U << 6,
  division_underflow = 1U << 7,
  underflow = 0xFU << 4,
  both_flows = overflow | underflow,

  // The result is not the true one.
  addition_inexact = 1U << 8,
  subtraction_inexact = 1U << 9,
  multiplication_inexact = 1U << 10,
  division_inexact = 1U << 11,
  inexact = 0xFU << 8,

  // The result is NaN.
  addition_invalid = 1U << 12,
  subtraction_invalid = 1U << 13,
  multiplication_invalid = 1U << 14,
  division_invalid = 1U << 15,
  invalid = 0xFU << 12,

  division_by_zero = 1U << 16,

  // In the functions of safe_math.hpp.
  math_domain = 1U << 17,
  math_pole = 1U << 18,
  math_range = 1U << 19,
  math = math_domain | math_pole | math_range,

  // In what >> reads.
  input_nan = 1U << 20,
  input_infinity = 1U << 21,
  input = input_nan | input_infinity,

  // A conversion changes the value (beyond dropping the fraction for an integer), or gives a
  // subnormal one.
  narrowing = 1U << 22,
  subnormal = 1U << 23,

  all = (1U << 24) - 1,
};

/// The conversions that compile. With none, values come only from _sf literals and from streams.
enum class Cast : std::uint32_t {
  none = 0,
  from_wrapped = 1U << 0,
  to_wrapped = 1U << 1,
  from_integer = 1U << 2,
  to_integer = 1U << 3,
  from_other_float = 1U << 4,
  to_other_float = 1U << 5,
  all = (1U << 6) - 1,
};

namespace detail {
template <class T>
concept SafeFlags = std::same_as<T, Check> || std::same_as<T, Cast>;

template <SafeFlags Flags>
constexpr bool has_flag(Flags set, Flags flag) {
  return (static_cast<std::uint32_t>(set) & static_cast<std::uint32_t>(flag)) != 0;
}
}  // namespace detail

template <detail::SafeFlags Flags>
constexpr Flags operator|(Flags a, Flags b) {
  return static_cast<Flags>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}

template <detail::SafeFlags Flags>
constexpr Flags operator&(Flags a, Flags b) {
  return static_cast<Flags>(static_cast<std::uint32_t>(a) & static_cast<std::uint32_t>(b));
}

template <detail::SafeFlags Flags>
constexpr Flags operator~(Flags a) {
  return static_cast<Flags>(static_cast<std::uint32_t>(Flags::all) &
                            ~static_cast<std::uint32_t>(a));
}

class SafeFloatError : public TimeError {
 public:
  SafeFloatError(Check failed, const std::string& message) : TimeError(message), check_(failed) {}

  Check check() const { return check_; }

 private:
  Check check_;
};

/// A reporting policy is any type with such a `report`. If that returns, the operation gives what
/// the plain type would have given.
namespace on_fail {

struct Throw {
  [[noreturn]] static void report(const SafeFloatError& error) { throw error; }
};

/// Prints the failure on standard error first.
struct Abort {
  [[noreturn]] static void report(const SafeFloatError& error);
};

/// As Abort, unless NDEBUG is defined; then nothing is checked.
#ifdef NDEBUG
using Assert = void;
#else
using Assert = Abort;
#endif

/// Writes a line to a stream of static lifetime, such as std::cerr, and carries on.
template <auto& Stream>
struct Log {
  static void report(const SafeFloatError& error) { Stream << error.what() << '\n'; }
};

}  // namespace on_fail
}  // namespace exadevs
