#pragma once

#include <exadevs/text/detail/column.hpp>
#include <exadevs/text/detail/layout.hpp>
#include <exadevs/text/detail/numbers.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/error.hpp>

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace exadevs::text {

struct Row {
  std::size_t line = 0;
  /// One for each Column, in the caller's order; empty where an optional value is missing.
  std::vector<std::string> cells;
};

struct Comment {
  std::size_t line = 0;
  std::string text;  ///< Without the '#'.
};

/// A table as people and spreadsheets save it; docs/text-files.md lists the forms.
/// It keeps only the text, so a long table costs little more memory than its file.
class Table {
 public:
  /// `text` comes from read_text or decode. Throws InputError at the first fault in it.
  Table(std::string text, std::string file, std::vector<Column> columns);

  void for_each_row(const std::function<void(const Row&)>& visit) const;

  const std::vector<Comment>& comments() const { return comments_; }

  /// Throws InputError if a comment such as "# exadevs events 2" states another version than this.
  void require_format(const std::string& kind, int version) const;

  Place place(const Row& row) const { return {file_, row.line}; }

  /// A cell that should hold a number, with decimal commas turned into points: "2,5min" gives
  /// "2.5min". Throws InputError for thousands separators and for marks that could be such.
  /// Whether the result is a number is for the caller's parser to say.
  std::string plain_number(const Row& row, std::size_t column) const;

 private:
  Row to_row(detail::Record record, std::size_t line) const;
  void scan(const std::function<void(const Row&)>& on_row,
            const std::function<void(const Comment&)>& on_comment) const;
  void refuse_row_as_comment(std::string_view line, std::size_t number) const;

  std::string text_;
  std::string file_;
  std::vector<Column> columns_;
  detail::Layout layout_;
  detail::NumberStyle numbers_;
  std::vector<Comment> comments_;
};

/// The table in a file; `limit` and `encoding` are those of read_text.
Table read_table(const std::filesystem::path& path, std::vector<Column> columns,
                 std::size_t limit = default_size_limit, const std::string& encoding = {});

}  // namespace exadevs::text
