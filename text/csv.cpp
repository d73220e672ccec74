#include <exadevs/text/column.hpp>
#include <exadevs/text/csv.hpp>
#include <exadevs/text/detail/records.hpp>

namespace exadevs::text {
namespace {

bool runs_as_formula(std::string_view text) {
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
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  if (quoted) field += '"';
  return field;
}

}  // namespace exadevs::text
