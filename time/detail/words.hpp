#pragma once

#include <exadevs/time/time.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

// The words in the text of a time, and text for error messages.
namespace exadevs::detail {

inline constexpr std::string_view time_blanks = " \t\r\n";

struct NamedUnit {
  std::string_view name;
  TimeUnit unit;
};

// The micro sign and the Greek mu look alike, and keyboards give either.
inline constexpr std::array<NamedUnit, 11> time_units{{
    {"fs", {1, -15}},
    {"ps", {1, -12}},
    {"ns", {1, -9}},
    {"us", {1, -6}},
    {"\u00b5s", {1, -6}},
    {"\u03bcs", {1, -6}},
    {"ms", {1, -3}},
    {"s", {1, 0}},
    {"min", {60, 0}},
    {"h", {3600, 0}},
    {"d", {86400, 0}},
}};

constexpr char lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }

inline bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_case, lower_case);
}

inline void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(time_blanks), text.size()));
}

/// A letter, and then letters, digits and '_'.
inline std::string_view take_word(std::string_view& text) {
  std::size_t size = 0;
  for (const char c : text) {
    if (!is_letter(c) && (size == 0 || (!is_digit(c) && c != '_'))) break;
    ++size;
  }
  return std::exchange(text, text.substr(size)).substr(0, size);
}

/// One short line, whatever the text holds.
std::string quote(std::string_view text);
/// Cut short if it is long.
std::string abridged(const Time& time);
[[noreturn]] void refuse_operation(const Time& a, const char* operation, const Time& b,
                                   const char* reason);

}  // namespace exadevs::detail
