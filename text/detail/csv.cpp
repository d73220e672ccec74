#include <exadevs/text/detail/column.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/records.hpp>

#include <algorithm>

namespace exadevs::text {
namespace {

// A formula behind apostrophes of its own counts too, so that reading takes off just one.
bool runs_as_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  return start != text.npos && std::string_view("=+-@").find(text[start]) != text.npos &&
         !is_number(text);
}

// Spreadsheets in some locales split at semicolons and tabs, and readers trim and skip comments.
bool needs_quotes(std::string_view text) {
  const auto splits = [](char c) {
    return c == ',' || c == '"' || c == '\r' || c == '\n' || c == ';' || c == '\t';
  };
  return std::any_of(text.begin(), text.end(), splits) || text.starts_with('#') ||
         detail::trim(text) != text;
}

}  // namespace

std::string csv_field(std::string_view text) {
  std::string shown = printable(text);
  if (runs_as_formula(text)) shown.insert(shown.begin(), '\'');
  if (!needs_quotes(text)) return shown;
  std::string field = "\"";
  field.reserve(shown.size() + 2);
  for (const char c : shown) {
    if (c == '"') field += c;
    field += c;
  }
  field += '"';
  return field;
}

std::string csv_text(std::string_view cell) {
  return std::string(cell.substr(cell.starts_with('\'') && runs_as_formula(cell) ? 1 : 0));
}

}  // namespace exadevs::text
