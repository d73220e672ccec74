#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/plot.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace exadevs::detail::page {
namespace {

constexpr double width = 490;
constexpr double height = 300;
constexpr double left = 56;
constexpr double right = width - 12;
constexpr double top = 16;
constexpr double bottom = height - 44;
constexpr std::size_t colours = 6;

struct Axis {
  std::vector<double> ticks;
  bool is_logarithmic;
  /// Where the first and the last tick are drawn.
  double start;
  double end;

  double operator()(double value) const {
    if (ticks.size() == 1) return (start + end) / 2;
    const auto along = [&](double at) { return is_logarithmic ? std::log(at) : at; };
    const double first = along(ticks.front());
    return start + (end - start) * (along(value) - first) / (along(ticks.back()) - first);
  }
};

bool is_wide(double least, double most) { return least > 0 && most > 30 * least; }

Axis y_axis(double least, double most, bool may_be_logarithmic) {
  Axis axis{{}, may_be_logarithmic && is_wide(least, most), bottom, top};
  if (axis.is_logarithmic) {
    const auto last = static_cast<int>(std::ceil(std::log10(most)));
    for (auto power = static_cast<int>(std::floor(std::log10(least))); power <= last; ++power)
      axis.ticks.push_back(std::pow(10, power));
    return axis;
  }
  if (most <= 0) most = 1;
  const double decade = std::pow(10, std::floor(std::log10(most / 6)));
  const double ratio = most / 6 / decade;
  const double step = decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  for (int at = 0; (at - 1) * step < most * (1 - 1e-9); ++at) axis.ticks.push_back(at * step);
  return axis;
}

std::string label(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escape(text));
}

std::string frame(const Axis& x, const Axis& y, const std::string& x_label) {
  constexpr double label_width = 36;
  std::string svg;
  for (const double tick : y.ticks) {
    svg += fmt::format(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", left, y(tick), right);
    svg += label(left - 8, y(tick) + 4, "end", number(tick));
  }
  double free_from = 0;
  for (const double tick : x.ticks) {
    svg += fmt::format(R"(<path class="grid" d="M{:.1f} {}v5"/>)", x(tick), bottom);
    if (x(tick) < free_from) continue;
    svg += label(x(tick), bottom + 19, "middle", fmt::format("{}", tick));
    free_from = x(tick) + label_width;
  }
  return svg + label((left + right) / 2, height - 6, "middle", x_label);
}

std::string vertex(double x, double y) { return fmt::format("{:.1f},{:.1f} ", x, y); }

/// Shapes and dashes tell lines apart without colour.
std::string marker(std::size_t line, double x, double y) {
  constexpr std::array shapes{"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0",
                              "m-3.2-3.2h6.4v6.4h-6.4z",
                              "m0-4.2l4.2 7.4h-8.4z",
                              "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
                              "m0 4.2l4.2-7.4h-8.4z",
                              "m4.2 0l-7.4 4.2v-8.4z"};
  return fmt::format(R"(<path d="M{:.1f} {:.1f}{}"/>)", x, y, shapes.at(line % shapes.size()));
}

std::string styled(std::size_t line, const std::string& vertices, const std::string& marks) {
  return element("g", fmt::format(R"(<polyline points="{}"/>{})", vertices, marks),
                 fmt::format("line c{}{}", line % colours, line < colours ? "" : " dashed"));
}

std::string draw_line(const Plot& plot, std::size_t index, const Axis& x, const Axis& y) {
  const Line& line = plot.lines[index];
  std::string vertices;
  std::string marks;
  for (const auto& [at, value] : line.marks) {
    vertices += vertex(x(at), y(value.middle));
    std::string mark = element(
        "title", escape(fmt::format("{}; {} {}: {} ({} – {})", line.name, plot.x_label, at,
                                    number(value.middle), number(value.low), number(value.high))));
    if (value.low < value.high) {
      mark += fmt::format(R"(<path d="M{:.1f} {:.1f}h6m-3 0V{:.1f}m-3 0h6"/>)", x(at) - 3,
                          y(value.low), y(value.high));
    }
    marks += element("g", mark + marker(index, x(at), y(value.middle)));
  }
  return styled(index, vertices, marks);
}

std::string draw_ideal(const Plot& plot, const Axis& x, const Axis& y) {
  constexpr int pieces = 32;
  const double first = x.ticks.front();
  const double last = x.ticks.back();
  if (first == last) return "";
  std::string vertices;
  for (int piece = 0; piece <= pieces; ++piece) {
    const double at = first * std::pow(last / first, double(piece) / pieces);
    vertices += vertex(x(at), y(plot.ideal(at)));
  }
  return fmt::format(R"(<polyline class="ideal" points="{}"/>)", vertices) +
         label(x(last), y(plot.ideal(last)) - 5, "end", "ideal");
}

}  // namespace

std::string draw(Plot plot) {
  std::set<double> xs;
  std::set<double> ys;
  for (Line& line : plot.lines) {
    std::erase_if(line.marks, [](const Mark& mark) {
      return !(mark.x > 0) || !std::isfinite(mark.y.low + mark.y.middle + mark.y.high);
    });
    for (const Mark& mark : line.marks) {
      xs.insert(mark.x);
      ys.insert({mark.y.low, mark.y.high, plot.ideal ? plot.ideal(mark.x) : mark.y.high});
    }
  }
  if (xs.empty()) return "";
  const Axis x{{xs.begin(), xs.end()}, true, left + 18, right - 18};
  const Axis y = y_axis(*ys.begin(), *ys.rbegin(),
                        !plot.ideal || is_wide(plot.ideal(*xs.begin()), plot.ideal(*xs.rbegin())));
  std::string svg = frame(x, y, plot.x_label) + (plot.ideal ? draw_ideal(plot, x, y) : "");
  for (std::size_t index = 0; index < plot.lines.size(); ++index)
    svg += draw_line(plot, index, x, y);
  return element("figure",
                 element("figcaption", escape(plot.title)) +
                     fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>)",
                                 width, height, escape(plot.title), svg));
}

std::string legend(const std::vector<std::string>& names) {
  std::string items;
  for (std::size_t index = 0; index < names.size(); ++index) {
    items += element(
        "li", fmt::format(R"(<svg width="34" height="12" aria-hidden="true">{}</svg>{})",
                          styled(index, "0,6 34,6", marker(index, 17, 6)), escape(names[index])));
  }
  return element("ul", items, "legend");
}

}  // namespace exadevs::detail::page
