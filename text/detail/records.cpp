#include <exadevs/text/detail/records.hpp>

#include <algorithm>
#include <array>

namespace exadevs::text::detail {
namespace {

constexpr std::size_t max_cells = 20'000;
constexpr std::array<std::string_view, 3> blanks{" ", "\t", "\u00A0"};

void skip_blanks(std::string_view& rest, char separator) {
  rest.remove_prefix(
      std::min(rest.find_first_not_of(separator == '\t' ? " " : " \t"), rest.size()));
}

bool ends_cell(char c, char separator) {
  return c == separator || c == '\n' || (separator == ' ' && c == '\t');
}

/// The length of an interval such as [1,3) that fills the cell, though it may hold a separator.
std::size_t interval_length(std::string_view rest, char separator) {
  if (rest.size() < 2 || (rest[0] != '[' && rest[0] != '(')) return 0;
  const std::size_t end = rest.find_first_of("])[(\"\n", 1);
  const bool is_numeric = std::string_view("0123456789+-.").find(rest[1]) != rest.npos;
  if (!is_numeric || end == rest.npos || (rest[end] != ']' && rest[end] != ')')) return 0;
  const std::string_view inside = rest.substr(0, end);
  const char between = inside.find(';') != rest.npos ? ';' : ',';
  const std::size_t next = rest.find_first_not_of(separator == ' ' ? "" : " ", end + 1);
  const bool fills_cell = next == rest.npos || ends_cell(rest[next], separator);
  return fills_cell && std::count(inside.begin(), inside.end(), between) == 1 ? end + 1 : 0;
}

std::string_view take_unquoted(std::string_view& rest, char separator) {
  std::size_t length = interval_length(rest, separator);
  while (length < rest.size() && !ends_cell(rest[length], separator)) ++length;
  const std::string_view cell = rest.substr(0, length);
  rest.remove_prefix(length);
  return trim(cell);
}

// False if the quote is never closed.
bool take_quoted(std::string_view& rest, std::string& cell) {
  for (;;) {
    const std::size_t quote = rest.find('"', 1);
    if (quote == rest.npos) return false;
    cell += rest.substr(1, quote - 1);
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) return true;
    cell += '"';
  }
}

// Leaves `rest` at the end of the record's last line. Returns the fault, if any.
std::string_view take_cells(std::string_view& rest, char separator,
                            std::vector<std::string>& cells) {
  for (; cells.size() < max_cells; rest.remove_prefix(1)) {
    skip_blanks(rest, separator);
    if (rest.starts_with('"')) {
      if (!take_quoted(rest, cells.emplace_back())) return "a quote in this row is never closed.";
      if (!take_unquoted(rest, separator).empty()) {
        return "text follows a closing quote in this row. Write a quote inside a quoted cell "
               "twice.";
      }
    } else {
      cells.emplace_back(take_unquoted(rest, separator));
    }
    if (rest.empty() || rest.starts_with('\n')) return {};
  }
  return "this row has more cells than the limit of 20000.";
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = text.npos; text.size() != before;) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string_view take_line(std::string_view text, Cursor& cursor) {
  const std::string_view rest = text.substr(cursor.offset);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  cursor = {std::min(cursor.offset + line.size() + 1, text.size()), cursor.line + 1};
  return line;
}

Record take_record(std::string_view text, Cursor& cursor, char separator) {
  Record record;
  std::string_view rest = text.substr(cursor.offset);
  record.fault = take_cells(rest, separator, record.cells);
  while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();

  cursor.line += std::count(text.data() + cursor.offset, rest.data(), '\n');
  cursor.offset = text.size() - rest.size();
  take_line(text, cursor);
  return record;
}

bool is_comment(std::string_view line) {
  // A leading tab may be an empty first cell.
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  if (!line.starts_with('#')) return false;
  const std::string_view first_cell = line.substr(0, line.find_first_of(",;\t "));
  const bool is_capitals =
      first_cell.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0#!?") == line.npos;
  const bool is_error_value = first_cell == "#N/A" || first_cell == "#NV" ||
                              (is_capitals && first_cell.size() > 2 &&
                               (first_cell.ends_with('!') || first_cell.ends_with('?')));
  return !is_error_value;
}

std::string_view comment_text(std::string_view line) {
  line.remove_prefix(line.find('#') + 1);
  return trim(line.substr(0, line.find_last_not_of(",;\t ") + 1));
}

}  // namespace exadevs::text::detail
