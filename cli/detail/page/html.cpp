#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/style.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <cmath>

namespace exadevs::detail::page {

std::string escape(const std::string& text) {
  std::string escaped;
  for (const char c : text::printable(text)) {
    const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", int{c}) : std::string{c};
  }
  return escaped;
}

std::string element(const std::string& tag, const std::string& html, const std::string& classes) {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, classes.empty() ? "" : " class=\"" + classes + '"',
                     html);
}

std::string number(double value) {
  if (!std::isfinite(value)) return "–";
  if (std::abs(value) < 999.5) return fmt::format("{:.3g}", value);
  if (std::abs(value) < 9999.5) return fmt::format("{:.0f}", value);
  for (const char prefix : {'k', 'M', 'G'}) {
    value /= 1000;
    if (std::abs(value) < 999.5) return fmt::format("{:.3g}\u00a0{}", value, prefix);
  }
  return fmt::format("{:.3g}\u00a0T", value / 1000);
}

std::string shortened(std::string text, std::size_t limit) {
  if (text.size() <= limit) return text;
  while (limit > 0 && (text[limit] & 0xC0) == 0x80) --limit;
  text.resize(limit);
  return text + "…";
}

std::string title_of(const std::string& model, const std::vector<std::string>& assignments) {
  std::string title = model.substr(model.rfind('/') + 1);
  for (const std::string& assignment : assignments) title += ' ' + assignment;
  return shortened(title, 200);
}

std::string colour(const std::string& name) {
  const std::string_view sheet = style_sheet;
  const std::size_t start = sheet.find('#', sheet.find("--" + name + ':'));
  return std::string(sheet.substr(start, sheet.find(';', start) - start));
}

std::string document(const std::string& title, const std::string& body,
                     const std::string& own_style) {
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
         element("title", escape(title)) + element("style", style_sheet + own_style) + "</head>\n" +
         element("body", element("main", body)) + "</html>\n";
}

void Table::add(const std::vector<std::string>& cells) {
  std::string row;
  for (std::size_t at = 0; at < cells.size(); ++at)
    row += element("td", escape(cells[at]), columns_.at(at).is_numeric ? "number" : "");
  rows_ += element("tr", row);
}

std::string Table::html() const {
  std::string head;
  for (const Column& column : columns_)
    head += element("th", escape(column.heading), column.is_numeric ? "number" : "");
  return element("div",
                 element("table", element("thead", element("tr", head)) + element("tbody", rows_)),
                 "scrolls");
}

}  // namespace exadevs::detail::page
