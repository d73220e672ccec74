#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/printable.hpp>

namespace exadevs::text {

std::string printable(std::string_view bytes) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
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
  return text;
}

}  // namespace exadevs::text
