#include <exadevs/cli/detail/explore/picture.hpp>
#include <exadevs/cli/detail/explore/report.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/scale.hpp>

#include <fmt/core.h>

#include <map>

// A row for each node, depth first. No child is earlier than its parent, so the lines that go down
// from the bars' left ends cross no bar.
namespace exadevs::detail {
namespace {

class TreeDrawing {
 public:
  explicit TreeDrawing(const TreePicture& picture) : picture_(picture) {
    list_rows();
    double end = 0;
    for (const auto& [node, depth] : rows_) {
      end = std::max(end, page::place_of(node->time.upper));
      left_ = std::max(left_, indent(depth) + width_of(name(*node)) + 2 * margin);
    }
    x_ = page::Scale(0, end > 0 ? end : 1, left_, left_ + axis_width);
  }

  std::string svg() {
    draw_heading();
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (row % rows_per_axis == 0) draw_axis(std::min(rows_per_axis, rows_.size() - row));
      draw_row(row);
    }
    draw_key();
    std::string style = fmt::format(
        "text{{font:12px system-ui,sans-serif;fill:{0}}}.title{{font-size:20px;font-weight:600}}"
        ".grid{{stroke:{1}}}.links{{stroke:{2};fill:none}}",
        page::colour("ink"), page::colour("rule"), page::colour("muted"));
    for (const char* hue : {"c0", "c1", "c2", "c4", "muted", "bad"})
      style += fmt::format(".{0}{{fill:{1}}}.{0} circle{{stroke:{1}}}", hue, page::colour(hue));
    style += fmt::format("circle{{stroke-width:1.8}}.open{{fill:{}}}", page::colour("paper"));
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1}" viewBox="0 0 {0:.0f} {1}">)"
        "\n<title>{2}</title>\n<style>{3}</style>\n"
        R"(<rect width="100%" height="100%" fill="{4}"/>)"
        "\n"
        R"(<path class="grid" d="{5}"/>)"
        "\n"
        R"(<path class="links" d="{6}"/>)"
        "\n{7}</svg>\n",
        width_, y_ + margin, page::escape(picture_.title), style, page::colour("paper"), grid_,
        links_, marks_);
  }

 private:
  using Node = TreePicture::Node;
  /// A text and the class of its colour.
  using Phrase = std::pair<std::string, const char*>;
  struct Row {
    const Node* node;
    /// The number of forks above it.
    int depth;
  };

  static constexpr int margin = 16;
  static constexpr int row_height = 22;
  static constexpr int axis_width = 520;
  static constexpr std::size_t rows_per_axis = 40;
  static constexpr std::size_t max_states = 3;
  static constexpr std::size_t max_phrase = 80;

  /// An estimate, as the reader's font is unknown.
  static double width_of(const std::string& text) { return 7.0 * static_cast<double>(text.size()); }
  static double indent(int depth) { return margin + 9 * std::min(depth, 16); }

  static std::string name(const Node& node) {
    return page::shortened(fmt::format("#{} at {}", node.number, node.time.to_string()), 48);
  }

  static const char* hue_of(const Node& node) {
    if (node.ending == Ending::failure) return "bad";
    if (!node.inputs.empty()) return node.outputs.empty() ? "c1" : "c4";
    return !node.outputs.empty() ? "c2" : node.ending == Ending::until ? "muted" : "c0";
  }

  static std::vector<Phrase> phrases(const Node& node) {
    std::vector<Phrase> all;
    if (!node.inputs.empty()) all.emplace_back("in: " + messages_text(node.inputs), "c1");
    if (!node.outputs.empty()) all.emplace_back("out: " + messages_text(node.outputs), "c2");
    if (node.ending != Ending::none) {
      const bool is_bad = node.ending == Ending::failure || node.ending == Ending::unexplored;
      all.emplace_back(fmt::format("({}{}{})", name_of(node.ending),
                                   node.reason.empty() ? "" : ": ", node.reason),
                       is_bad ? "bad" : "muted");
    }
    if (node.same_as) all.emplace_back(fmt::format("goes on as #{}", *node.same_as), "c4");
    if (node.is_cut) all.emplace_back("(more is not shown)", "bad");
    for (std::size_t at = 0; at < std::min(node.states.size(), max_states); ++at)
      all.emplace_back(node.states[at].model + ' ' + node.states[at].text, "ink");
    if (node.states.size() > max_states)
      all.emplace_back(fmt::format("and {} more", node.states.size() - max_states), "muted");
    return all;
  }

  static std::string bar(double left, double right, int y, const Interval& ends) {
    const auto end = [y](double x, bool is_open) {
      return fmt::format(R"(<circle{} cx="{:.1f}" cy="{}" r="4"/>)",
                         is_open ? R"( class="open")" : "", x, y);
    };
    if (ends.is_point()) return end(left, false);
    return fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="5"/>)", left, y - 2.5,
                       right - left) +
           end(left, ends.lower_open) + end(right, ends.upper_open);
  }

  void list_rows() {
    std::map<std::optional<std::size_t>, std::vector<const Node*>> children;
    for (const Node& node : picture_.nodes) children[node.parent].push_back(&node);
    std::vector<Row> waiting;
    const auto add = [&waiting](const std::vector<const Node*>& nodes, int depth) {
      for (auto node = nodes.rbegin(); node != nodes.rend(); ++node)
        waiting.push_back({*node, depth + (nodes.size() > 1 ? 1 : 0)});
    };
    for (add(children[std::nullopt], 0); !waiting.empty();) {
      const Row& row = rows_.emplace_back(waiting.back());
      waiting.pop_back();
      add(children[row.node->number], row.depth);
    }
  }

  /// On the current row. Returns where the words end.
  double write(double x, const std::vector<Phrase>& words) {
    marks_ += fmt::format(R"(<text x="{:.1f}" y="{}">)", x, y_ + 4);
    for (const auto& [text, hue] : words) {
      marks_ += fmt::format(R"(<tspan class="{}"{}>{} </tspan>)", hue,
                            &text == &words[0].first ? "" : R"( dx="6")", page::escape(text));
      x += width_of(text) + 10;
    }
    marks_ += "</text>";
    width_ = std::max(width_, x + margin);
    return x;
  }

  void draw_heading() {
    marks_ += fmt::format(R"(<text class="title" x="{}" y="32">{}</text>)", margin,
                          page::escape(picture_.title));
    width_ = std::max(left_ + axis_width, 1.8 * width_of(picture_.title)) + 2 * margin;
    y_ = 50;
    write(margin, {{picture_.lead, "muted"}});
    for (const std::string& warning : picture_.warnings) {
      y_ += row_height;
      write(margin, {{warning, "bad"}});
    }
    y_ += 8;
  }

  void draw_axis(std::size_t rows) {
    y_ += row_height;
    write(margin, {{"time", "muted"}});
    for (const auto& [x, label] : x_.ticks()) {
      marks_ +=
          fmt::format(R"(<text class="muted" x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x,
                      y_ + 4, label);
      grid_ += fmt::format("M{:.1f} {}v{}", x, y_ + row_height / 2, rows * row_height);
    }
    rule();
    marks_ += '\n';
  }

  void rule() {
    grid_ += fmt::format("M{} {}H{:.1f}", margin, y_ + row_height / 2, left_ + axis_width);
  }

  void draw_row(std::size_t row) {
    y_ += row_height;
    const Node& node = *rows_[row].node;
    const double left = x_(page::place_of(node.time.lower));
    const double right = x_(page::place_of(node.time.upper));
    if (node.parent) {
      // A line goes on from the last child, so that no stretch is drawn twice.
      auto& [x, y] = forks_.at(*node.parent);
      links_ += fmt::format("M{:.1f} {}V{}H{:.1f}", x, std::exchange(y, y_), y_, left);
    }
    forks_[node.number] = {left, y_};

    std::vector<Phrase> words = phrases(node);
    std::string tip;
    for (auto& [text, hue] : words) {
      if (text.size() > max_phrase) tip += text + '\n';
      text = page::shortened(text, max_phrase);
    }
    if (node.witness) tip += "such as with " + witness_text(*node.witness);
    marks_ += fmt::format(R"(<g id="n{}" class="{}">)", node.number, hue_of(node));
    if (!tip.empty()) marks_ += "<title>" + page::escape(tip) + "</title>";
    write(indent(rows_[row].depth), {{name(node), "ink"}});
    marks_ += bar(left, right, y_, node.time);
    write(right + 10, words);
    marks_ += "</g>\n";
    if (row + 1 == rows_.size() || rows_[row + 1].node->parent != node.number) rule();
  }

  void draw_key() {
    y_ += row_height + 8;
    double x = margin + 4;
    const auto entry = [&](const char* hue, const char* text, const Interval& ends) {
      marks_ += fmt::format(R"(<g class="{}">{}</g>)", hue, bar(x, x + 24, y_, ends));
      x = write(x + 34, {{text, "muted"}}) + 8;
    };
    entry("muted", "closed and open end", {0, 1, false, true});
    for (const auto& [hue, text] :
         {std::pair("c1", "input"), {"c2", "output"}, {"c4", "both"}, {"c0", "neither"}})
      entry(hue, text, {0, 1});
  }

  const TreePicture& picture_;
  std::vector<Row> rows_;
  double left_ = 0;
  page::Scale x_{0, 1, 0, 1};
  double width_ = 0;
  /// The middle of the current row.
  int y_ = 0;
  /// By number: where the line to a node's next child starts.
  std::map<std::size_t, std::pair<double, int>> forks_;
  std::string grid_;
  std::string links_;
  std::string marks_;
};

}  // namespace

std::string tree_svg(const TreePicture& picture) { return TreeDrawing(picture).svg(); }

}  // namespace exadevs::detail
