#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace exadevs::text::detail {

struct Conversion {
  std::string text;  // Up to the first invalid byte.
  bool complete = false;
};

/// Throws InputError if iconv does not know `encoding`.
Conversion to_utf8(std::string_view bytes, const std::string& encoding);

/// The iconv name of the encoding in which decode() reads these bytes.
std::string encoding_of(std::string_view bytes, const std::string& file, const std::string& named);

/// The length of the UTF-8 character at the start of `bytes`, or 0 if there is no valid one.
std::size_t utf8_character(std::string_view bytes);

/// The length of the longest start of `bytes` that is valid UTF-8.
std::size_t utf8_prefix(std::string_view bytes);

/// The number of the line on which the character after `text` stands, for any kind of line end.
std::size_t line_after(std::string_view text);

/// UTF-8 `text` in single quotes, shortened to suit an error message.
std::string excerpt(std::string_view text);

}  // namespace exadevs::text::detail
