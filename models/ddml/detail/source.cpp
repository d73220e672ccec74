#include <exadevs/ddml/detail/source.hpp>

#include <algorithm>

namespace exadevs::ddml {

text::Place Position::place() const {
  if (source == nullptr) return {};
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char c) { return (c & 0xC0) != 0x80; };
  return {source->name, 1 + static_cast<std::size_t>(std::ranges::count(before, '\n')),
          1 + static_cast<std::size_t>(std::ranges::count_if(line, starts_character))};
}

}  // namespace exadevs::ddml
