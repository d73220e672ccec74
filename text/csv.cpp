#include <exadevs/text/column.hpp>
#include <exadevs/text/csv.hpp>
#include <exadevs/text/detail/records.hpp>
#include <exadevs/text/printable.hpp>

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
  return text.find_first_of(",\"\r\n;\t") != text.npos || text.starts_with('#') ||
         detail::trim(text) != text;
}

}  // namespace

std::string csv_field(std::string_view text) {
  const bool quoted = needs_quotes(text);
  std::string field;
  if (quoted) field += '"';
  if (runs_as_formula(text)) field += '\'';
  for (const char c : printable(text)) field.append(c == '"' ? 2 : 1, c);
  if (quoted) field += '"';
  return field;
}

std::string csv_text(std::string_view cell) {
  return std::string(cell.substr(cell.starts_with('\'') && runs_as_formula(cell) ? 1 : 0));
}

}  // namespace exadevs::text
