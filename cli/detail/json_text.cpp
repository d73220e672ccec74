#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/text/detail/printable.hpp>

namespace exadevs::detail {

std::string json_text(std::string_view bytes) {
  constexpr std::string_view special = "\"\\\n\r\t";
  constexpr std::string_view letters = "\"\\nrt";
  std::string json = "\"";
  for (const char c : text::printable(bytes)) {
    if (const std::size_t at = special.find(c); at != special.npos) {
      json += {'\\', letters[at]};
    } else {
      json += c;
    }
  }
  return json + '"';
}

}  // namespace exadevs::detail
