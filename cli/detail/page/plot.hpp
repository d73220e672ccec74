#pragma once

#include <functional>
#include <string>
#include <vector>

// Line plots as inline SVG, styled by the page's style sheet. All names are text.
namespace exadevs::detail::page {

/// So many lines have looks of their own.
inline constexpr std::size_t max_lines = 12;

struct Spread {
  double low = 0;
  double middle = 0;
  double high = 0;
};

struct Mark {
  /// Above 0, as this axis is logarithmic.
  double x = 1;
  Spread y;
};

struct Line {
  std::string name;
  std::vector<Mark> marks;
};

struct Plot {
  std::string title;
  std::string x_label = {};
  /// Drawn as a dotted line to compare with.
  std::function<double(double)> ideal = {};
  std::vector<Line> lines = {};
};

/// The y axis starts at 0, or is logarithmic if the values, and the ideal if there is one, span
/// more than a factor of 30. Marks that are not finite are left out.
std::string draw(Plot plot);

/// For the lines of any plot, in order.
std::string legend(const std::vector<std::string>& names);

}  // namespace exadevs::detail::page
