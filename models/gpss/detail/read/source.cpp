#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/source.hpp>
#include <exadevs/text/detail/encoding.hpp>

#include <algorithm>

namespace exadevs::gpss {
namespace {

/// The first position from `at` on, outside brackets and quotes, at which `is_end` holds.
std::size_t find_outside(std::string_view text, std::size_t at,
                         const std::function<bool(std::size_t)>& is_end) {
  for (int depth = 0; at < text.size() && text[at] != ';'; ++at) {
    const char c = text[at];
    if (depth == 0 && is_end(at)) break;
    if (c == '(') ++depth;
    if (c == ')' && depth > 0) --depth;
    if (c == '\'' || c == '"') at = std::min(text.find(c, at + 1), text.size() - 1);
  }
  return at;
}

}  // namespace

void Findings::warn(const text::Place& place, const std::string& message) {
  if (all.size() - errors < limits::errors) all.push_back({false, place, message});
}

void Findings::attempt(const std::function<void()>& action) {
  if (errors >= limits::errors) return;
  try {
    action();
  } catch (const Fault& fault) {
    all.push_back({true, fault.place, fault.what()});
    ++errors;
  }
}

Field Field::part(std::size_t first, std::size_t count) const {
  first = std::min(first, text.size());
  Field found{text.substr(first, count), place};
  found.place.column +=
      std::count_if(text.begin(), text.begin() + first, [](char c) { return (c & 0xC0) != 0x80; });
  return found;
}

Field Field::trimmed() const {
  const std::size_t first = std::min(text.find_first_not_of(" \t"), text.size());
  return part(first, text.find_last_not_of(" \t") + 1 - first);
}

std::string Field::word() const { return folded(text); }

std::string Field::quoted() const { return text::detail::excerpt(text); }

std::vector<Field> Field::split(std::string_view separators) const {
  std::vector<Field> parts;
  for (std::size_t first = 0; !empty() && first <= text.size();) {
    const std::size_t end = find_outside(
        text, first, [&](std::size_t at) { return separators.find(text[at]) != separators.npos; });
    parts.push_back(part(first, end - first).trimmed());
    first = end + 1;
  }
  return parts;
}

Field Field::take_word() {
  const std::size_t first = std::min(text.find_first_not_of(" \t"), text.size());
  std::size_t end = first;
  while (end < text.size() && (is_letter(text[end]) || is_digit(text[end]))) ++end;
  Field taken = part(first, end - first);
  *this = part(end);
  return taken;
}

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_letter(char c) {
  return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_' || (c & 0x80) != 0;
}

bool is_name(std::string_view text) {
  return !text.empty() && is_letter(text[0]) &&
         std::all_of(text.begin(), text.end(), [](char c) { return is_letter(c) || is_digit(c); });
}

bool is_card_constant(std::string_view word) {
  return word.size() > 1 && word.size() < 12 && word[0] == 'K' &&
         std::all_of(word.begin() + 1, word.end(), is_digit);
}

std::string folded(std::string_view word) {
  constexpr std::string_view cyrillic = "АВЕКМНОРСТХУІавекмнорстхуі";
  constexpr std::string_view latin = "ABEKMHOPCTXYIABEKMHOPCTXYI";
  std::string upper(word);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  std::string result;
  for (std::size_t at = 0; at < upper.size(); ++at) {
    if ((upper[at] & 0x80) == 0) {
      result += upper[at];
      continue;
    }
    const std::size_t twin = cyrillic.find(upper.substr(at++, 2));
    if (twin == cyrillic.npos || twin % 2 != 0) return upper;
    result += latin[twin / 2];
  }
  return result;
}

std::size_t end_of_operands(std::string_view text) {
  return find_outside(text, 0, [&](std::size_t at) {
    if (!is_blank(text[at])) return false;
    const std::size_t before = text.find_last_not_of(" \t", at);
    const std::size_t after = text.find_first_not_of(" \t", at);
    if (after == text.npos || before == text.npos || text[after] == ';') return true;
    return text[before] != ',' && text[after] != ',';
  });
}

}  // namespace exadevs::gpss
