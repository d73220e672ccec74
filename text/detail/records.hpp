#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::text::detail {

/// A position in a text, with its line number.
struct Cursor {
  std::size_t offset = 0;
  std::size_t line = 1;
};

/// One row of a table as the file has it.
struct Record {
  std::vector<std::string> cells;  // Without the empty ones at the end.
  std::string_view fault;          // Why it could not be split, if so.
};

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim(std::string_view text);

/// The rest of the line at `cursor`, which moves to the next line.
std::string_view take_line(std::string_view text, Cursor& cursor);

/// The record at `cursor`, which moves past it. A space as `separator` means any run of blanks.
Record take_record(std::string_view text, Cursor& cursor, char separator);

/// Whether the line starts with '#', other than as a spreadsheet's error value such as #N/A.
bool is_comment(std::string_view line);

/// Without the '#', and without the empty cells that a spreadsheet adds to the line.
std::string_view comment_text(std::string_view line);

}  // namespace exadevs::text::detail
