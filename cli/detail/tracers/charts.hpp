#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

// The figures of --plot, as inline SVG. Each needs at least one value.
namespace exadevs::detail::charts {

/// Where a rule puts the lower and the upper quartile of `count` values, counted from 1.
using QuartileRule = std::array<double, 2> (*)(std::size_t count);
/// Throws InputError, with a suggestion.
QuartileRule quartile_rule(const std::string& name);

struct FiveNumbers {
  double min;
  double q1;
  double median;
  double q3;
  double max;
};
FiveNumbers five_numbers(std::span<const double> sorted, QuartileRule rule);

std::string series(std::span<const double> times, std::span<const double> values);
/// With 0 bins, the number of values decides.
std::string histogram(std::span<const double> sorted, std::size_t bins);
/// The whiskers reach the last values within 1.5 interquartile ranges of the box.
std::string box_plot(std::span<const double> sorted, const FiveNumbers& numbers);

}  // namespace exadevs::detail::charts
