#pragma once

#include <exadevs/time/detail/raw.hpp>

#include <array>
#include <cstddef>
#include <string_view>

// Decimal numbers, read by the same code in literals at compile time and in text at run time.
namespace exadevs::detail {

// A unit of factor * 10^exponent seconds.
struct TimeUnit {
  int factor = 1;
  int exponent = 0;
};

// The parts of "whole.fraction e exponent".
struct Decimal {
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;

  constexpr std::size_t digits() const { return whole.size() + fraction.size(); }

  // What the digits, read as one integer, are multiplied by.
  constexpr std::int64_t power_of_ten(TimeUnit unit) const {
    return exponent + unit.exponent - static_cast<std::int64_t>(fraction.size());
  }
};

inline constexpr std::size_t max_time_digits = 1000;
inline constexpr std::int64_t max_time_exponent = 1000;

// Each take function removes what it reads from the front of `text`.
constexpr bool take(std::string_view& text, char wanted) {
  if (!text.starts_with(wanted)) return false;
  text.remove_prefix(1);
  return true;
}

constexpr bool take_minus_or_plus(std::string_view& text) {
  if (take(text, '-')) return true;
  take(text, '+');
  return false;
}

constexpr std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

// An exponent past the limit stays past it, however long it is.
constexpr Decimal take_decimal(std::string_view& text) {
  Decimal number;
  number.whole = take_digits(text);
  if (take(text, '.')) number.fraction = take_digits(text);

  std::string_view rest = text;
  if (take(rest, 'e') || take(rest, 'E')) {
    const bool negative = take_minus_or_plus(rest);
    const std::string_view digits = take_digits(rest);
    for (const char digit : digits) {
      if (number.exponent <= max_time_exponent)
        number.exponent = number.exponent * 10 + digit - '0';
    }
    if (negative) number.exponent = -number.exponent;
    if (!digits.empty()) text = rest;
  }
  return number;
}

// The number on the scale it was written in (250ms is 250/1000), so that like texts add quickly.
constexpr std::optional<Raw> fold(const Decimal& number, TimeUnit unit) {
  constexpr Int128 limit = Int128{1} << 108;  // Leaves room for one more digit and any factor.
  Int128 numerator = 0;
  Int128 denominator = 1;
  for (const std::string_view digits : {number.whole, number.fraction}) {
    for (const char digit : digits) {
      numerator = numerator * 10 + (digit - '0');
      if (numerator > limit) return std::nullopt;
    }
  }
  const std::int64_t power = number.power_of_ten(unit);
  Int128& grown = power < 0 ? denominator : numerator;
  for (std::int64_t left = power < 0 ? -power : power; left > 0; --left) {
    grown *= 10;
    if (grown > limit) return std::nullopt;
  }
  return narrow(numerator * unit.factor, denominator);
}

namespace slow {
Raw decimal(const Decimal& number, TimeUnit unit);
}

// The characters of a literal without its digit separators.
template <char... Chars>
struct LiteralText {
  static constexpr std::size_t size = ((Chars == '\'' ? 0 : 1) + ...);
  static constexpr std::array<char, size> chars = [] {
    std::array<char, size> kept{};
    std::size_t count = 0;
    for (const char c : {Chars...}) {
      if (c != '\'') kept[count++] = c;
    }
    return kept;
  }();
};

template <char... Chars>
constexpr Decimal literal_decimal() {
  using Text = LiteralText<Chars...>;
  constexpr std::string_view text(Text::chars.data(), Text::size);
  constexpr Decimal number = [](std::string_view rest) { return take_decimal(rest); }(text);
  static_assert(text.find_first_of("xXbB") == std::string_view::npos &&
                    !(text.size() > 1 && text[0] == '0' && number.whole == text),
                "a time literal is decimal, not hexadecimal, binary or octal");
  static_assert(number.digits() <= max_time_digits && number.exponent <= max_time_exponent &&
                    number.exponent >= -max_time_exponent,
                "a time literal has at most 1000 digits and an exponent from -1000 to 1000");
  return number;
}

template <TimeUnit Unit, char... Chars>
constexpr Raw read_literal() {
  constexpr Decimal number = literal_decimal<Chars...>();
  constexpr std::optional<Raw> folded = fold(number, Unit);
  if constexpr (folded.has_value()) {
    return *folded;
  } else {
    return slow::decimal(number, Unit);
  }
}

}  // namespace exadevs::detail
