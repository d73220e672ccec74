#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/table.hpp>

#include <utility>

namespace exadevs::text {

Table::Table(std::string text, std::string file, std::vector<Column> columns)
    : text_(std::move(text)),
      file_(std::move(file)),
      columns_(std::move(columns)),
      layout_(detail::find_layout(text_, file_, columns_)),
      numbers_(layout_.separator) {
  scan(
      [&](const Row& row) {
        for (const std::string& cell : row.cells) numbers_.learn(cell);
      },
      [&](const Comment& comment) { comments_.push_back(comment); });
}

void Table::for_each_row(const std::function<void(const Row&)>& visit) const {
  scan(visit, [](const Comment&) {});
}

void Table::require_format(const std::string& kind, int version) const {
  const std::string name = "exadevs " + kind;
  for (const Comment& comment : comments_) {
    if (!detail::lower(comment.text).starts_with(name)) continue;
    const std::string stated(detail::trim(std::string_view(comment.text).substr(name.size())));
    if (!is_number(stated) || stated == std::to_string(version)) continue;
    throw InputError({file_, comment.line}, "this file is of format " + stated +
                                                "; this exadevs reads format " +
                                                std::to_string(version) + ".");
  }
}

std::string Table::plain_number(const Row& row, std::size_t column) const {
  return numbers_.plain(row.cells.at(column), file_, row.line);
}

void Table::scan(const std::function<void(const Row&)>& on_row,
                 const std::function<void(const Comment&)>& on_comment) const {
  for (detail::Cursor cursor; cursor.offset < text_.size();) {
    const detail::Cursor start = cursor;
    const bool in_body = start.offset >= layout_.body.offset;
    const std::string_view line = detail::take_line(text_, cursor);
    if (detail::is_comment(line)) {
      if (in_body) refuse_row_as_comment(line, start.line);
      on_comment({start.line, std::string(detail::comment_text(line))});
    } else if (in_body) {
      cursor = start;
      detail::Record record = detail::take_record(text_, cursor, layout_.separator);
      if (!record.fault.empty()) throw InputError({file_, start.line}, std::string(record.fault));
      // Joining files repeats the header.
      if (record.cells.empty() || record.cells == layout_.header) continue;
      on_row(to_row(std::move(record), start.line));
    }
  }
}

// In "#ff0000,colour,5" under "value,port,time", the '#' may belong to the first cell.
void Table::refuse_row_as_comment(std::string_view line, std::size_t number) const {
  if (layout_.positions.front() == 0 || line.substr(line.find('#')).starts_with("# ")) return;
  detail::Cursor cursor;
  const detail::Record record = detail::take_record(line, cursor, layout_.separator);
  if (!detail::could_be_row(record.cells, columns_, layout_.positions)) return;
  throw InputError({file_, number},
                   "this line could be a comment or a row. Put a space after the '#', "
                   "or put the first cell in double quotes.");
}

Row Table::to_row(detail::Record record, std::size_t line) const {
  if (record.cells.size() > layout_.width()) {
    throw InputError({file_, line},
                     "this row has " + std::to_string(record.cells.size()) +
                         " cells, but the table has " + std::to_string(layout_.width()) +
                         " columns. Put double quotes around a cell that holds the separator" +
                         (layout_.separator == ',' ? ", and write numbers without commas." : "."));
  }
  Row row{line, std::vector<std::string>(columns_.size())};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::size_t position = layout_.positions[i];
    if (position < record.cells.size()) row.cells[i] = std::move(record.cells[position]);
    if (columns_[i].required && row.cells[i].empty()) {
      throw InputError({file_, line}, "this row has no value for '" + columns_[i].name + "'.");
    }
  }
  return row;
}

Table read_table(const std::filesystem::path& path, std::vector<Column> columns, std::size_t limit,
                 const std::string& encoding) {
  return {read_text(path, limit, encoding), path.string(), std::move(columns)};
}

}  // namespace exadevs::text
