#pragma once

#include <exadevs/time/detail/float_checks.hpp>
#include <exadevs/time/detail/float_literal.hpp>
#include <exadevs/time/detail/forward.hpp>

#include <compare>
#include <concepts>
#include <istream>
#include <tuple>
#include <type_traits>

namespace exadevs {

template <std::floating_point F, Check Checks = Check::all, class Reporting = on_fail::Throw,
          Cast Casts = Cast::all>
class SafeFloat;

namespace detail {

template <class T>
inline constexpr bool is_float_literal = false;
template <Dyadic Number>
inline constexpr bool is_float_literal<FloatLiteral<Number>> = true;

template <class T>
concept PlainNumber = std::is_arithmetic_v<T> && !std::same_as<T, bool>;

template <class T, class Safe>
concept OperandOf = std::same_as<T, Safe> || PlainNumber<T> || is_float_literal<T>;

/// A Safe with another, with a plain number or with a literal.
template <class Safe, class A, class B>
concept OperandsOf = (std::same_as<A, Safe> && OperandOf<B, Safe>) ||
                     (std::same_as<B, Safe> && OperandOf<A, Safe>);

struct SafeAccess;

}  // namespace detail

/// A stand-in for float, double or long double that reports what they would pass over in silence.
template <std::floating_point F, Check Checks, class Reporting, Cast Casts>
class SafeFloat {
  static_assert(detail::follows_ieee<F>,
                "SafeFloat needs IEEE arithmetic: compile without -ffast-math and its parts");
  using Operation = detail::Operation;

  static constexpr Check checks = std::is_void_v<Reporting> ? Check::none : Checks;

  template <class T>
  static constexpr bool allows(Cast wrapped, Cast integer, Cast other) {
    return detail::has_flag(Casts, std::same_as<T, F> ? wrapped
                                   : std::integral<T> ? integer
                                                      : other);
  }
  template <class T>
  static constexpr bool takes = allows<T>(Cast::from_wrapped, Cast::from_integer,
                                          Cast::from_other_float);
  template <class T>
  static constexpr bool gives = allows<T>(Cast::to_wrapped, Cast::to_integer, Cast::to_other_float);

 public:
  constexpr SafeFloat() = default;

  template <detail::Dyadic Number>
  requires(Number.template fits<F>()) constexpr SafeFloat(detail::FloatLiteral<Number> /*literal*/)
      : value_(Number.template value<F>()) {}

  template <detail::PlainNumber T>
  requires takes<T> SafeFloat(T number) : value_(convert<F>(number)) {}

  template <class Other, Check OtherChecks, class OtherReporting, Cast OtherCasts>
  requires takes<Other> SafeFloat(SafeFloat<Other, OtherChecks, OtherReporting, OtherCasts> other)
      : SafeFloat(other.value()) {}

  template <detail::PlainNumber T>
  requires gives<T>
  operator T() const {
    if constexpr (std::same_as<T, F>) {
      return value_;
    } else {
      return convert<T>(value_);
    }
  }

  constexpr explicit operator bool() const { return value_ != 0; }
  constexpr F value() const { return value_; }

  constexpr SafeFloat operator+() const { return *this; }
  constexpr SafeFloat operator-() const { return unchecked(-value_); }

  template <class A, class B>
  requires detail::OperandsOf<SafeFloat, A, B>
  friend SafeFloat operator+(A a, B b) { return apply<Operation::add>(a, b); }

  template <class A, class B>
  requires detail::OperandsOf<SafeFloat, A, B>
  friend SafeFloat operator-(A a, B b) { return apply<Operation::subtract>(a, b); }

  template <class A, class B>
  requires detail::OperandsOf<SafeFloat, A, B>
  friend SafeFloat operator*(A a, B b) { return apply<Operation::multiply>(a, b); }

  template <class A, class B>
  requires detail::OperandsOf<SafeFloat, A, B>
  friend SafeFloat operator/(A a, B b) { return apply<Operation::divide>(a, b); }

  SafeFloat& operator+=(SafeFloat b) { return *this = *this + b; }
  SafeFloat& operator-=(SafeFloat b) { return *this = *this - b; }
  SafeFloat& operator*=(SafeFloat b) { return *this = *this * b; }
  SafeFloat& operator/=(SafeFloat b) { return *this = *this / b; }
  SafeFloat& operator++() { return *this += unchecked(1); }
  SafeFloat& operator--() { return *this -= unchecked(1); }
  SafeFloat operator++(int) { return std::exchange(*this, *this + unchecked(1)); }
  SafeFloat operator--(int) { return std::exchange(*this, *this - unchecked(1)); }

  template <detail::OperandOf<SafeFloat> B>
  constexpr bool operator==(B b) const {
    return value_ == comparable(b);
  }

  template <detail::OperandOf<SafeFloat> B>
  constexpr std::partial_ordering operator<=>(B b) const {
    return value_ <=> comparable(b);
  }

  // Spelled out, as going through <=> costs a second branch where events are sorted.
  friend constexpr bool operator<(std::same_as<SafeFloat> auto a, std::same_as<SafeFloat> auto b) {
    return a.value_ < b.value_;
  }

  friend std::ostream& operator<<(std::ostream& out, std::same_as<SafeFloat> auto number) {
    return out << number.value_;
  }

  friend std::istream& operator>>(std::istream& in, SafeFloat& number) {
    F read = number.value_;
    detail::read_float(in, read);
    const Check failed = std::isnan(read)   ? Check::input_nan
                         : std::isinf(read) ? Check::input_infinity
                                            : Check::none;
    if (in && detail::has_flag(checks, failed)) fail(failed, "the input", read);
    number.value_ = read;
    return in;
  }

  /// For checkpoints and messages, and for Boost.Serialization.
  auto fields() { return std::tie(value_); }
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& value_;
  }

 private:
  friend struct detail::SafeAccess;

  static constexpr SafeFloat unchecked(F value) {
    SafeFloat number;
    number.value_ = value;
    return number;
  }

  /// long double holds every integer and every narrower float, so nothing is rounded first.
  template <class B>
  static constexpr auto comparable(B b) {
    if constexpr (detail::PlainNumber<B>) {
      return static_cast<std::conditional_t<std::same_as<B, F>, F, long double>>(b);
    } else {
      return SafeFloat(b).value_;
    }
  }

  template <class Result>
  static void fail(Check failed, const std::string& what, Result result) {
    if constexpr (checks != Check::none)
      Reporting::report(detail::safe_float_error(failed, what, text(result)));
  }

  template <class T>
  static std::string text(T number) {
    if constexpr (std::integral<T>) {
      return std::to_string(number);
    } else {
      return detail::float_text(number);
    }
  }

  template <class To, class From>
  static To convert(From from) {
    To to{};
    bool is_changed = false;
    if constexpr (std::integral<To>) {
      using Limits = std::numeric_limits<To>;
      is_changed = !detail::is_in_range<To>(from);
      to = !is_changed ? static_cast<To>(from) : from < 0 ? Limits::min() : Limits::max();
    } else if constexpr (std::integral<From>) {
      to = static_cast<To>(from);
      is_changed = !detail::is_in_range<From>(to) || static_cast<From>(to) != from;
    } else {
      to = static_cast<To>(from);
      is_changed = to != from && !std::isnan(from);
    }
    if (detail::has_flag(checks, Check::narrowing) && is_changed) {
      fail(Check::narrowing, "converting " + text(from), to);
    } else if constexpr (std::floating_point<To>) {
      if (detail::has_flag(checks, Check::subnormal) && detail::is_subnormal(to))
        fail(Check::subnormal, "converting " + text(from), to);
    }
    return to;
  }

  template <Operation Op>
  [[gnu::always_inline]] static SafeFloat apply(SafeFloat left, SafeFloat right) {
    const F a = left.value_;
    const F b = right.value_;
    const F result = Op == Operation::add        ? a + b
                     : Op == Operation::subtract ? a - b
                     : Op == Operation::multiply ? a * b
                                                 : a / b;
    if constexpr (checks != Check::none) {
      if (!detail::is_exact<Op>(a, b, result) || detail::is_subnormal(result)) [[unlikely]]
        examine<Op>(a, b, result);
    }
    return unchecked(result);
  }

  template <Operation Op>
  [[gnu::noinline]] static void examine(F a, F b, F result) {
    const Check failed = detail::failed_check<Op>(checks, a, b, result);
    if (failed != Check::none)
      fail(failed, text(a) + ' ' + "+-*/"[static_cast<int>(Op)] + ' ' + text(b), result);
  }

  F value_ = 0;
};

inline namespace literals {

/// Converts to any SafeFloat that holds the number exactly, and to no other: 0.1_sf never compiles.
template <char... Chars>
constexpr auto operator""_sf() {
  return detail::read_float_literal<Chars...>();
}

}  // namespace literals

namespace detail {

struct SafeAccess {
  template <class Safe>
  static constexpr Safe unchecked(decltype(Safe().value()) value) {
    return Safe::unchecked(value);
  }

  template <class Safe>
  static constexpr Check checks = Safe::checks;

  template <class Safe, class... Operands>
  static void fail_in(const char* function, Check failed, Safe result, Operands... operands) {
    std::string list;
    ((list += (list.empty() ? "" : ", ") + float_text(operands)), ...);
    Safe::fail(failed, function + ('(' + list + ')'), result.value());
  }
};

}  // namespace detail
}  // namespace exadevs

template <class F, exadevs::Check Checks, class Reporting, exadevs::Cast Casts>
struct std::numeric_limits<exadevs::SafeFloat<F, Checks, Reporting, Casts>> : numeric_limits<F> {
 private:
  using Plain = numeric_limits<F>;
  static constexpr auto wrap(F value) {
    return exadevs::detail::SafeAccess::unchecked<exadevs::SafeFloat<F, Checks, Reporting, Casts>>(
        value);
  }

 public:
  static constexpr auto min() { return wrap(Plain::min()); }
  static constexpr auto max() { return wrap(Plain::max()); }
  static constexpr auto lowest() { return wrap(Plain::lowest()); }
  static constexpr auto epsilon() { return wrap(Plain::epsilon()); }
  static constexpr auto round_error() { return wrap(Plain::round_error()); }
  static constexpr auto infinity() { return wrap(Plain::infinity()); }
  static constexpr auto denorm_min() { return wrap(Plain::denorm_min()); }
  // NOLINTBEGIN(readability-identifier-naming): the standard's names.
  static constexpr auto quiet_NaN() { return wrap(Plain::quiet_NaN()); }
  static constexpr auto signaling_NaN() { return wrap(Plain::signaling_NaN()); }
  // NOLINTEND(readability-identifier-naming)
};
