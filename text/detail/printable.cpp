#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <algorithm>

namespace exadevs::text {

std::string printable(std::string_view bytes) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    // Traces pass every cell through here, and most are all plain ASCII.
    const auto special =
        std::find_if(bytes.begin(), bytes.end(), [](char c) { return c < ' ' || c > '~'; });
    const auto plain = static_cast<std::size_t>(special - bytes.begin());
    text += bytes.substr(0, plain);
    bytes.remove_prefix(plain);
    if (bytes.empty()) return text;
    const auto byte = static_cast<unsigned char>(bytes.front());
    const bool is_control =
        (byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r') || byte == 0x7F;
    const std::size_t length = is_control ? 0 : detail::utf8_character(bytes);
    if (length == 0) {
      text += {'\\', 'x', hex[byte / 16], hex[byte % 16]};
      bytes.remove_prefix(1);
    } else {
      text += bytes.substr(0, length);
      bytes.remove_prefix(length);
    }
  }
}

}  // namespace exadevs::text
