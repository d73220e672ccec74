#pragma once

#include <exadevs/text/detail/column.hpp>
#include <exadevs/text/detail/records.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::text::detail {

/// Where a file keeps the columns that the caller wants.
struct Layout {
  static constexpr std::size_t absent = std::string::npos;

  char separator = ',';
  std::vector<std::size_t> positions;  // For each wanted column, its index in a record.
  std::vector<std::string> header;     // Empty if the file has none.
  Cursor body;

  std::size_t width() const { return header.empty() ? positions.size() : header.size(); }
};

/// Throws InputError for a mistyped header, and for a line that could be a title or a row.
Layout find_layout(std::string_view text, const std::string& file,
                   const std::vector<Column>& columns);

/// Whether `cells` have every required value, and every value is one that its column recognises.
bool could_be_row(const std::vector<std::string>& cells, const std::vector<Column>& columns,
                  const std::vector<std::size_t>& positions);

}  // namespace exadevs::text::detail
