#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/scale.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/tracers/charts.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace exadevs::detail::charts {
namespace {

/// Most rules put the lower quartile at (count + k) / 4, and the upper as far from the other end.
template <int Even, int Odd>
std::array<double, 2> by_offset(std::size_t count) {
  const double lower = (static_cast<double>(count) + std::array{Even, Odd}[count % 2]) / 4;
  return {lower, static_cast<double>(count) + 1 - lower};
}

std::array<double, 2> rounded_inwards(std::size_t count) {
  const auto [lower, upper] = by_offset<1, 1>(count);
  return {std::ceil(lower), std::floor(upper)};
}

double value_at(std::span<const double> sorted, double position) {
  const double index = std::clamp(position, 1.0, static_cast<double>(sorted.size())) - 1;
  return std::lerp(sorted[static_cast<std::size_t>(index)],
                   sorted[static_cast<std::size_t>(std::ceil(index))], index - std::floor(index));
}

using page::Scale;

constexpr double chart_left = 60;
constexpr double chart_right = 460;
constexpr double chart_top = 12;
constexpr double chart_bottom = 220;

std::string segment(const char* classes, double x1, double y1, double x2, double y2) {
  return fmt::format(R"(<line class="{}" x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}"/>)",
                     classes, x1, y1, x2, y2);
}

/// Starts at 0 if that costs little room.
Scale axis_for(double low, double high, double from, double to) {
  return {low > 0 && low < high / 8 ? 0 : low, high, from, to};
}

std::string tick_label(double x, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="236" text-anchor="middle">{}</text>)", x, text);
}

std::string x_axis(const Scale& x) {
  std::string axis;
  for (const auto& [at, text] : x.ticks())
    axis += segment("grid", at, chart_top, at, chart_bottom) + tick_label(at, text);
  return axis;
}

std::string bar(double left, double right, double top, const std::string& title) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" )"
                     R"(fill-opacity=".45"><title>{}</title></rect>)",
                     left, top, right - left, chart_bottom - top, title);
}

std::string chart(const std::string& title, const std::string& label, std::string axes,
                  const Scale* y, const std::string& marks) {
  for (const auto& [at, text] : y != nullptr ? y->ticks() : decltype(y->ticks())()) {
    axes += segment("grid", chart_left, at, chart_right, at) +
            fmt::format(R"(<text x="54" y="{:.1f}" text-anchor="end">{}</text>)", at + 4, text);
  }
  return fmt::format(
      R"(<figure><figcaption>{0}</figcaption><svg viewBox="0 0 480 260" role="img" aria-label="{0}">)"
      R"({1}<text x="260" y="254" text-anchor="middle">{2}</text><g class="line c0">{3}</g>)"
      "</svg></figure>\n",
      title, axes, label, marks);
}

std::string dot(double x, double y) {
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2"/>)", x, y);
}

std::string series(std::span<const double> times, std::span<const double> values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  const Scale x = axis_for(times.front(), times.back(), chart_left, chart_right);
  const Scale y = axis_for(least, greatest, chart_bottom, chart_top);
  std::string points;
  std::string dots;
  // Of the values in one column of the drawing, only the ends and the extremes can be seen.
  for (std::size_t first = 0, last = 0; first < times.size(); first = last) {
    const double column = std::floor(x(times[first]));
    last = first + 1;
    while (last < times.size() && std::floor(x(times[last])) == column) ++last;
    const auto [low, high] = std::minmax_element(&values[first], &values[last - 1] + 1);
    for (const std::size_t i :
         std::set<std::size_t>{first, last - 1, static_cast<std::size_t>(low - values.data()),
                               static_cast<std::size_t>(high - values.data())}) {
      points += fmt::format("{:.1f},{:.1f} ", x(times[i]), y(values[i]));
      if (times.size() <= 100) dots += dot(x(times[i]), y(values[i]));
    }
  }
  return chart("Series", "time", x_axis(x), &y,
               R"(<polyline style="stroke-width:1" points=")" + points + "\"/>" + dots);
}

/// With 0 bins, the number of values decides.
std::string histogram(std::span<const double> sorted, std::size_t bins) {
  double low = sorted.front();
  double high = sorted.back();
  if (bins == 0) {
    bins = std::min<std::size_t>(60, std::lround(2 * std::cbrt(sorted.size())));
    // Counts look ragged unless each has a bar of its own.
    if (high - low < 60 && std::abs(low) < 1e9 &&
        std::ranges::all_of(sorted, [](double v) { return v == std::floor(v); })) {
      low -= 0.5;
      high += 0.5;
      bins = std::lround(high - low);
    }
  }
  const Scale range(low, high, 0, 1);
  const Scale x = axis_for(low, high, chart_left, chart_right);
  const auto parts = static_cast<double>(bins);
  std::vector<std::size_t> counts(bins);
  for (const double value : sorted)
    ++counts[std::min(bins - 1, static_cast<std::size_t>(range.share(value) * parts))];
  const Scale y(0, static_cast<double>(std::ranges::max(counts)), chart_bottom, chart_top);
  std::string bars;
  for (std::size_t i = 0; i < bins; ++i) {
    const double from = range.value(static_cast<double>(i) / parts);
    const double to = range.value(static_cast<double>(i + 1) / parts);
    const double top = y(static_cast<double>(counts[i]));
    if (counts[i] == 0) continue;
    bars += bar(x(from), x(to), top, fmt::format("{:.6g} to {:.6g}: {}", from, to, counts[i]));
  }
  return chart("Histogram", "value", x_axis(x), &y, bars);
}

/// The whiskers reach the last values within 1.5 interquartile ranges of the box.
std::string box_plot(std::span<const double> sorted, const FiveNumbers& numbers) {
  const Scale x = axis_for(numbers.min, numbers.max, chart_left, chart_right);
  const double reach = 1.5 * (numbers.q3 - numbers.q1);
  const double low = std::min(numbers.q1, *std::ranges::lower_bound(sorted, numbers.q1 - reach));
  const double high =
      std::max(numbers.q3, *std::prev(std::ranges::upper_bound(sorted, numbers.q3 + reach)));
  constexpr double middle = (chart_top + chart_bottom) / 2;
  const auto upright = [&](double value, double half) {
    return segment("", x(value), middle - half, x(value), middle + half);
  };
  std::string marks =
      fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="80" fill-opacity=".25"/>)",
                  x(numbers.q1), middle - 40, x(numbers.q3) - x(numbers.q1)) +
      upright(numbers.median, 40) + upright(low, 20) + upright(high, 20) +
      segment("", x(low), middle, x(numbers.q1), middle) +
      segment("", x(numbers.q3), middle, x(high), middle);
  double drawn = -1;
  for (const double value : sorted) {
    if ((value >= low && value <= high) || x(value) < drawn + 1) continue;
    drawn = x(value);
    marks += dot(drawn, middle);
  }
  return chart("Box plot", "value", x_axis(x), nullptr, marks);
}

}  // namespace

QuartileRule quartile_rule(const std::string& name) {
  static const std::vector<std::string> names{
      "default", "tukey", "minitab", "freund-perles", "moore-mccabe", "mendenhall-sincich"};
  constexpr std::array<QuartileRule, 6> rules{by_offset<0, 1>, by_offset<2, 3>, by_offset<1, 1>,
                                              by_offset<3, 3>, by_offset<2, 1>, rounded_inwards};
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return rules.at(found - names.begin());
  throw InputError(
      fmt::format("--quartiles: '{}' is unknown.{}", name, text::suggestion(name, names)));
}

FiveNumbers five_numbers(std::span<const double> sorted, QuartileRule rule) {
  const auto [lower, upper] = rule(sorted.size());
  return {sorted.front(), value_at(sorted, lower),
          value_at(sorted, (static_cast<double>(sorted.size()) + 1) / 2), value_at(sorted, upper),
          sorted.back()};
}

std::array<std::pair<const char*, double>, 5> FiveNumbers::named() const {
  return {{{"min", min}, {"q1", q1}, {"median", median}, {"q3", q3}, {"max", max}}};
}

void Samples::add(double time, double value) {
  if (std::isfinite(value) && std::isfinite(time)) {
    times.push_back(time);
    values.push_back(value);
  } else {
    ++skipped;
  }
}

std::vector<double> Samples::sorted() const {
  std::vector<double> copy = values;
  std::sort(copy.begin(), copy.end());
  return copy;
}

std::string figures(const Samples& samples, QuartileRule rule, std::size_t bins) {
  std::string note = counted(samples.values.size(), "value");
  if (samples.skipped != 0)
    note += fmt::format(", and {} with no finite number", counted(samples.skipped, "message"));
  if (samples.values.empty()) return page::element("p", note, "note");
  const std::vector<double> sorted = samples.sorted();
  const FiveNumbers five = five_numbers(sorted, rule);
  for (const auto& [figure, value] : five.named())
    note += fmt::format("; {} {:.6g}", figure, value);
  return page::element("p", note, "note") +
         page::element("div",
                       series(samples.times, samples.values) + histogram(sorted, bins) +
                           box_plot(sorted, five),
                       "plots small");
}

std::string bar_chart(const std::string& title, const std::string& label,
                      const std::vector<std::pair<std::string, double>>& bars) {
  double most = 1;
  std::size_t longest = 1;
  for (const auto& [name, count] : bars) {
    most = std::max(most, count);
    longest = std::max(longest, name.size());
  }
  const Scale y(0, most, chart_bottom, chart_top);
  const double width = (chart_right - chart_left) / static_cast<double>(bars.size());
  const auto stride = static_cast<std::size_t>(std::ceil((8.5 * longest + 4) / width));
  std::string names;
  std::string marks;
  for (std::size_t i = 0; i < bars.size(); ++i) {
    const std::string name = page::escape(bars[i].first);
    const double left = chart_left + width * static_cast<double>(i);
    if (i % stride == 0) names += tick_label(left + width / 2, name);
    marks +=
        bar(left, left + width, y(bars[i].second), fmt::format("{}: {}", name, bars[i].second));
  }
  return chart(page::escape(title), label, names, &y, marks);
}

}  // namespace exadevs::detail::charts
