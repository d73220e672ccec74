#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/layout.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <algorithm>
#include <numeric>
#include <optional>

namespace exadevs::text::detail {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t max_head_lines = 50;

bool has_name(const Column& column, std::string_view cell) {
  const auto matches = [&](std::string_view name) { return lower(name) == lower(trim(cell)); };
  return matches(column.name) ||
         std::any_of(column.synonyms.begin(), column.synonyms.end(), matches);
}

struct Line {
  Cursor start;
  std::string_view text;
};

// Studies the head of a file: its first lines that are neither empty nor comments.
class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, const std::string& file, const std::vector<Column>& columns)
      : text_(text), file_(file), columns_(columns), declared_order_(columns.size()) {
    std::iota(declared_order_.begin(), declared_order_.end(), 0);
    for (const Column& column : columns) {
      names_.push_back(column.name);
      if (column.required && column.recognises) recognises_rows_ = true;
    }
    for (Cursor cursor; cursor.offset < text.size() && head_.size() < max_head_lines;) {
      const Cursor start = cursor;
      add_to_head({start, take_line(text, cursor)});
    }
  }

  Layout find() const {
    if (text_.find_first_not_of(" \t\n") == text_.npos)
      throw InputError({file_, 1}, "the file is empty. " + expected());
    for (auto line = head_.begin(); line != head_.end(); ++line) {
      if (const auto layout = as_header(*line)) {
        std::for_each(head_.begin(), line,
                      [&](const Line& above) { require_title(above, *layout); });
        return *layout;
      }
    }
    if (const auto layout = comment_above_ ? as_header(*comment_above_) : std::nullopt)
      return *layout;
    if (head_.empty()) return {',', declared_order_, {}, {text_.size()}};
    return without_header();
  }

 private:
  void add_to_head(const Line& line) {
    const std::string_view bare = line.text.substr(line.text.starts_with('"') ? 1 : 0);
    if (is_comment(line.text)) {
      // numpy and gnuplot write the header as a comment.
      const std::size_t skipped = line.text.find('#') + 1;
      if (head_.empty())
        comment_above_ = {{line.start.offset + skipped, line.start.line},
                          line.text.substr(skipped)};
    } else if (head_.empty() && bare.size() > 4 && lower(bare.substr(0, 4)) == "sep=" &&
               is_ascii(bare[4])) {
      separators_ = bare.substr(4, 1);
    } else if (!trim(line.text).empty() &&
               line.text.find_first_not_of(",;\t \"") != line.text.npos) {
      head_.push_back(line);
    }
  }

  Cells split(const Line& line, char separator) const {
    Cursor cursor = line.start;
    return take_record(text_, cursor, separator).cells;
  }

  Place place(const Line& line) const { return {file_, line.start.line}; }

  bool is_recognised_row(const Cells& cells) const {
    return recognises_rows_ && could_be_row(cells, columns_, declared_order_);
  }

  bool is_known(std::string_view cell) const {
    return std::any_of(columns_.begin(), columns_.end(),
                       [&](auto& c) { return has_name(c, cell); });
  }

  // A column's own name wins over its synonyms, which then count as extra columns.
  std::vector<std::size_t> candidates(const Column& column, const Cells& cells) const {
    std::vector<std::size_t> named;
    std::vector<std::size_t> synonymous;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!has_name(column, cells[i])) continue;
      (lower(trim(cells[i])) == lower(column.name) ? named : synonymous).push_back(i);
    }
    return named.empty() ? synonymous : named;
  }

  const Column* first_missing(const Cells& cells, bool required) const {
    const auto found = std::find_if(columns_.begin(), columns_.end(), [&](const Column& column) {
      return column.required == required && candidates(column, cells).empty();
    });
    return found == columns_.end() ? nullptr : &*found;
  }

  std::optional<Layout> as_header(const Line& line) const {
    for (const char separator : separators_) {
      Layout layout{separator, {}, {}, line.start};
      const Record record = take_record(text_, layout.body, separator);
      layout.header = record.cells;
      if (!record.fault.empty() || first_missing(record.cells, true) ||
          is_recognised_row(record.cells))
        continue;
      // With blanks as separators, a sentence such as "Events by time and port" names the columns
      // too.
      const std::size_t known = std::count_if(record.cells.begin(), record.cells.end(),
                                              [&](auto& c) { return is_known(c); });
      if (separator == ' ' && 2 * known <= record.cells.size()) continue;

      for (const Column& column : columns_) {
        const auto found = candidates(column, layout.header);
        if (found.size() > 1) {
          throw InputError(place(line),
                           "the header has more than one '" + column.name + "' column.");
        }
        layout.positions.push_back(found.empty() ? Layout::absent : found.front());
      }
      refuse_misnamed_optional(line, layout.header);
      return layout;
    }
    return std::nullopt;
  }

  // An unknown column may hold the values of an optional one that seems to be missing.
  void refuse_misnamed_optional(const Line& line, const Cells& header) const {
    const Column* missing = first_missing(header, false);
    if (!missing) return;
    refuse_misspelling(line, header, *missing);
    for (const std::string& cell : header) {
      if (cell.empty() || is_known(cell)) continue;
      throw InputError(place(line), "the header has an unknown column " + excerpt(cell) +
                                        " and no '" + missing->name +
                                        "'. Rename it, or add an empty '" + missing->name +
                                        "' column.");
    }
  }

  void refuse_misspelling(const Line& line, const Cells& header, const Column& missing) const {
    for (const std::string& cell : header) {
      if (is_known(cell) || closest(cell, names_) != missing.name) continue;
      throw InputError(place(line),
                       "unknown column " + excerpt(cell) + "." + suggestion(cell, names_));
    }
  }

  void require_title(const Line& line, const Layout& layout) const {
    const bool has_digits = std::any_of(line.text.begin(), line.text.end(), is_digit);
    for (const char separator : separators_) {
      if (separator == ' ' && layout.separator != ' ') continue;
      const Cells cells = split(line, separator);
      const bool could_be_mistyped_row =
          has_digits && separator != ' ' && cells.size() == layout.width();
      if (could_be_mistyped_row || could_be_row(cells, columns_, layout.positions) ||
          could_be_row(cells, columns_, declared_order_)) {
        throw InputError(place(line),
                         "this line above the header could be a row. Move it below the "
                         "header, or start it with '#' if it is a title.");
      }
    }
  }

  // The separator that makes rows of the most lines, and then the fullest rows.
  char likeliest_separator() const {
    const auto score = [&](char separator) {
      std::pair<std::size_t, std::size_t> rows_and_cells;
      for (const Line& line : head_) {
        const Cells cells = split(line, separator);
        if (!could_be_row(cells, columns_, declared_order_)) continue;
        ++rows_and_cells.first;
        rows_and_cells.second += cells.size() <= columns_.size() ? cells.size() : 0;
      }
      return rows_and_cells;
    };
    return *std::max_element(separators_.begin(), separators_.end(),
                             [&](char a, char b) { return score(a) < score(b); });
  }

  void refuse_faulty_header(const Line& line) const {
    for (const char separator : separators_) {
      const Cells cells = split(line, separator);
      const Column* missing = first_missing(cells, true);
      if (!missing || (cells.size() < 2 && !is_known(line.text))) continue;
      const auto is_name = [&](const std::string& cell) { return is_known(cell); };
      const auto is_near = [&](const std::string& cell) {
        return closest(cell, names_).has_value();
      };
      if (std::none_of(cells.begin(), cells.end(), is_name) &&
          !std::all_of(cells.begin(), cells.end(), is_near))
        continue;
      refuse_misspelling(line, cells, *missing);
      throw InputError(place(line),
                       "the header has no '" + missing->name + "' column. " + expected());
    }
  }

  Layout without_header() const {
    const char separator = likeliest_separator();
    const auto is_row = [&](const Line& line) {
      return could_be_row(split(line, separator), columns_, declared_order_);
    };
    const auto first_row = std::find_if(head_.begin(), head_.end(), is_row);
    std::for_each(head_.begin(), first_row, [&](const Line& line) { refuse_faulty_header(line); });
    if (first_row != head_.begin()) {
      throw InputError(place(head_.front()), excerpt(head_.front().text) +
                                                 " is neither a header nor a row. " + expected() +
                                                 " Start a title with '#'.");
    }
    if (!recognises_rows_) refuse_faulty_header(*first_row);
    return {separator, declared_order_, {}, first_row->start};
  }

  std::string expected() const {
    std::string list;
    for (const std::string& name : names_) list.append(list.empty() ? "" : ", ").append(name);
    return "The columns are: " + list + ".";
  }

  std::string_view text_;
  const std::string& file_;
  const std::vector<Column>& columns_;
  std::vector<std::size_t> declared_order_;
  std::vector<std::string> names_;
  bool recognises_rows_ = false;
  // By preference: cells hold commas and spaces more often than tabs and semicolons.
  std::string_view separators_ = "\t;, ";
  std::vector<Line> head_;
  std::optional<Line> comment_above_;
};

}  // namespace

bool could_be_row(const std::vector<std::string>& cells, const std::vector<Column>& columns,
                  const std::vector<std::size_t>& positions) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    if (!column.required) continue;
    if (positions[i] >= cells.size() || cells[positions[i]].empty()) return false;
    if (!column.recognises) continue;
    const std::string& cell = cells[positions[i]];
    std::string with_points = cell;
    if (!cell.ends_with(',')) std::replace(with_points.begin(), with_points.end(), ',', '.');
    if (!column.recognises(cell) && !column.recognises(with_points)) return false;
  }
  return true;
}

Layout find_layout(std::string_view text, const std::string& file,
                   const std::vector<Column>& columns) {
  return LayoutFinder(text, file, columns).find();
}

}  // namespace exadevs::text::detail
