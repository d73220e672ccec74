#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/error.hpp>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace exadevs::text::detail {

Conversion to_utf8(std::string_view bytes, const std::string& encoding) {
  // A suffix such as //IGNORE would let iconv drop text.
  iconv_t opened =
      encoding.find('/') == encoding.npos ? iconv_open("UTF-8", encoding.c_str()) : nullptr;
  if (opened == nullptr || reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError("unknown encoding " + excerpt(encoding) +
                     ". Use a name that 'iconv --list' prints, such as cp1252 or shift_jis.");
  }
  const auto close = [](iconv_t open) { iconv_close(open); };
  const std::unique_ptr<void, decltype(close)> converter(opened, close);

  Conversion result;
  const auto convert = [&](char** in, std::size_t* in_left) {
    std::array<char, 1 << 14> block;
    for (;;) {
      char* out = block.data();
      std::size_t out_left = block.size();
      const bool done = iconv(converter.get(), in, in_left, &out, &out_left) != SIZE_MAX;
      const bool block_is_full = !done && errno == E2BIG;
      result.text.append(block.data(), out);
      if (!block_is_full) return done;
    }
  };
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  // The second call releases a letter that iconv holds back in case an accent follows.
  result.complete = convert(&in, &in_left) && convert(nullptr, nullptr);
  return result;
}

std::size_t utf8_character(std::string_view bytes) {
  if (bytes.empty()) return 0;
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || bytes.size() < length) return 0;

  char32_t code = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 3> smallest{0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= smallest[length - 2] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

std::size_t utf8_prefix(std::string_view bytes) {
  std::size_t valid = 0;
  while (const std::size_t length = utf8_character(bytes.substr(valid))) valid += length;
  return valid;
}

std::size_t line_after(std::string_view text) {
  std::size_t line = 1;
  char previous = 0;
  for (const char c : text) {
    if (c == '\r' || (c == '\n' && previous != '\r')) ++line;
    previous = c;
  }
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t max_bytes = 60;
  const std::size_t shown = utf8_prefix(text.substr(0, std::min(max_bytes, text.find('\n'))));
  return std::string("'").append(text.substr(0, shown)).append(shown < text.size() ? "...'" : "'");
}

}  // namespace exadevs::text::detail
