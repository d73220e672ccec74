#include <exadevs/cli/detail/draw/graph.hpp>
#include <exadevs/cli/detail/draw/render.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/style.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail::draw {
namespace {

constexpr const char* line_end = R"(<br align="left"/>)";

/// The style sheet defines each colour twice: for a light page, and then for a dark one.
std::string defined_colour(const std::string& name, bool is_dark) {
  const std::string_view sheet = page::style_sheet;
  const std::string key = "--" + name + ": #";
  const std::size_t first = (is_dark ? sheet.rfind(key) : sheet.find(key)) + key.size();
  const std::string_view digits = sheet.substr(first, sheet.find(';', first) - first);
  std::string full = "#";
  for (const char digit : digits) full.append(6 / digits.size(), digit);
  return full;
}

std::string digraph(const std::string& layout, const std::string& body) {
  const std::string font =
      fmt::format(R"(fontname="system-ui,sans-serif" fontcolor="{}")", colour("ink"));
  return fmt::format(
      "digraph model {{\n"
      "graph [{0} pad=0 bgcolor=\"{1}\" fontsize=13 {2}]\n"
      "node [shape=plain fontsize=12 color=\"{3}\" {2}]\n"
      "edge [arrowsize=0.7 penwidth=1.2 fontsize=10 {2}]\n{4}}}\n",
      layout, colour("paper"), font, colour("muted"), body);
}

}  // namespace

std::string colour(const std::string& name) { return defined_colour(name, false); }

std::string dark_colour(const std::string& name) { return defined_colour(name, true); }

std::string tint(const std::string& colour) { return colour + "26"; }

std::string plain(const std::string& text) {
  constexpr std::size_t longest = 64;
  std::string markup;
  std::size_t length = 0;
  for (const char c : text::printable(text.substr(0, 8 * longest))) {
    if ((c & 0xC0) != 0x80 && ++length > longest) return markup + "…";
    if (c == '\\') {
      markup += "\\\\";
    } else if (c == '\n' || c == '\r' || c == '\t') {
      markup += ' ';
    } else if (c == ']') {
      // Graphviz fails on a text that is only this bracket.
      markup += "&#93;";
    } else {
      markup += (c & 0x80) != 0 ? std::string(1, c) : page::escape({c});
    }
  }
  return markup.empty() ? " " : markup;
}

std::string bold(const std::string& markup) { return "<b>" + markup + "</b>"; }

std::string small(const std::string& markup, const std::string& colour_name) {
  return fmt::format(R"(<font point-size="10" color="{}">{}</font>)", colour(colour_name), markup);
}

std::string stacked(const Lines& lines) {
  constexpr std::size_t most = 10;
  std::string markup;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) {
    const bool is_rest = i + 1 == most && lines.size() > most;
    markup += is_rest ? small(fmt::format("… and {} more", lines.size() - i)) : lines[i];
    if (!markup.ends_with(line_end)) markup += line_end;
  }
  return markup;
}

std::string cell(const std::string& markup, const std::string& attributes) {
  return fmt::format("<td{}{}>{}</td>", attributes.empty() ? "" : " ", attributes, markup);
}

std::string row(const std::string& cells) { return "<tr>" + cells + "</tr>"; }

std::string table(const std::string& rows, const std::string& attributes) {
  return fmt::format(R"(<table border="0" cellspacing="0" {}>{}</table>)", attributes, rows);
}

std::string card(const std::string& rows, const std::string& attributes) {
  return fmt::format(
      R"(<table cellborder="0" cellspacing="0" cellpadding="4" color="{}" bgcolor="{}" {}>{}</table>)",
      colour("muted"), colour("paper"), attributes, rows);
}

std::string Graph::node(const std::string& label, const std::string& attributes) {
  std::string name = fmt::format("n{}", ++names_);
  diagrams_.back().body += fmt::format("{} [label=<{}> {}]\n", name, label, attributes);
  return name;
}

void Graph::edge(const std::string& from, const std::string& to, const Stroke& stroke,
                 const Lines& label, const std::string& attributes) {
  explain(stroke);
  diagrams_.back().body += fmt::format(
      "{} -> {} [class={} style={} color=\"{}\" {}{}]\n", from, to, stroke.name, stroke.style,
      colour(stroke.colour),
      label.empty() ? "" : "label=<" + table(row(cell(stacked(label))), "cellpadding=\"3\"") + "> ",
      attributes);
}

void Graph::open_diagram(const std::string& label, const std::string& attributes,
                         const std::string& layout) {
  diagrams_.push_back({layout, ""});
  open_frame(label, attributes);
}

void Graph::open_frame(const std::string& label, const std::string& attributes) {
  diagrams_.back().body += fmt::format(
      "subgraph cluster{} {{\ngraph [label=<{}> labelloc=t labeljust=l margin=16 "
      "style=\"rounded,filled\" color=\"{}\" fillcolor=\"{}\" {}]\n",
      ++names_, label, colour("rule"), colour("panel"), attributes);
}

void Graph::open_rank(const std::string& end) { diagrams_.back().body += "{\nrank=" + end + '\n'; }

void Graph::explain(const Stroke& stroke) {
  if (*stroke.meaning != '\0' && std::ranges::count(strokes_, &stroke) == 0)
    strokes_.push_back(&stroke);
}

void Graph::note(const std::string& markup) {
  if (std::ranges::count(notes_, markup) == 0) notes_.push_back(markup);
}

std::string Graph::legend() const {
  constexpr std::size_t per_line = 4;
  Lines lines;
  for (std::size_t i = 0; i < strokes_.size(); ++i) {
    if (i % per_line == 0) lines.emplace_back();
    lines.back() += small(bold(strokes_[i]->sample), strokes_[i]->colour) +
                    small(fmt::format("&nbsp; {}&nbsp; &nbsp; &nbsp;", strokes_[i]->meaning));
  }
  lines.insert(lines.end(), notes_.begin(), notes_.end());
  std::string rows;
  for (const std::string& line : lines)
    rows += row(cell("", R"(width="8")") + cell(line, R"(align="left")"));
  return rows.empty() ? "" : table(rows);
}

std::string Graph::dot() const {
  std::string body;
  for (const Diagram& diagram : diagrams_) body += diagram.body;
  return digraph(diagrams_.empty() ? "" : diagrams_[0].layout,
                 body + "graph [label=<" + legend() + "> labelloc=b labeljust=l]\n");
}

std::string Graph::svg() const {
  Lines graphs;
  for (const Diagram& diagram : diagrams_) graphs.push_back(digraph(diagram.layout, diagram.body));
  return render(graphs, digraph("", "legend [class=legend label=<" + legend() + ">]\n"));
}

}  // namespace exadevs::detail::draw
