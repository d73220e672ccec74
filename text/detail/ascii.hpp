#pragma once

#include <string>
#include <string_view>

// Unlike <cctype>, these ignore the locale and leave the bytes of UTF-8 sequences alone.
namespace exadevs::text::detail {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

constexpr bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

inline std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

}  // namespace exadevs::text::detail
