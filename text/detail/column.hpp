#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::text {

/// A column that a caller wants from a table.
struct Column {
  std::string name;
  std::vector<std::string> synonyms = {};
  /// A required column is in every header and has a value in every row.
  bool required = true;
  /// Whether a cell, with decimal points, is a value of this column. It serves only to tell rows
  /// from titles and mistyped headers, so give one to a required column with a distinctive form.
  std::function<bool(std::string_view)> recognises = {};
};

/// For Column::recognises: -3, 2.5e-9 or 1/3.
bool is_number(std::string_view cell);

}  // namespace exadevs::text
