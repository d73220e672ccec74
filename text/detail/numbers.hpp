#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace exadevs::text::detail {

/// How one file writes its decimals, learnt from all of its cells.
class NumberStyle {
 public:
  explicit NumberStyle(char separator)
      : allows_comma_(separator != ','), expects_comma_(separator == ';') {}

  void learn(std::string_view cell);

  /// `cell` with decimal points. Throws InputError where a mark may separate thousands.
  std::string plain(std::string_view cell, const std::string& file, std::size_t line) const;

 private:
  std::string objection(std::string_view number) const;

  bool allows_comma_;
  // Spreadsheets use semicolons where a comma is the decimal mark, and a point groups thousands.
  bool expects_comma_;
  bool has_comma_ = false;
  // A mark is proven decimal by a number that it cannot group, such as 2,5 or 0,125.
  bool proven_comma_ = false;
  bool proven_point_ = false;
};

}  // namespace exadevs::text::detail
