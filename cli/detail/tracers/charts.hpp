#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

// The figures of --plot and of a timeline, as inline SVG.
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

  std::array<std::pair<const char*, double>, 5> named() const;
};
/// Needs at least one value.
FiveNumbers five_numbers(std::span<const double> sorted, QuartileRule rule);

/// The numbers that passed a port.
struct Samples {
  std::vector<double> times;
  std::vector<double> values;
  /// Messages that were no finite number.
  std::uint64_t skipped = 0;

  void add(double time, double value);
  std::vector<double> sorted() const;
};

/// The five numbers, the series, a histogram and a box plot. With 0 bins, the values decide.
std::string figures(const Samples& samples, QuartileRule rule, std::size_t bins);

/// Needs at least one bar. Their names and the title are text.
std::string bar_chart(const std::string& title, const std::string& label,
                      const std::vector<std::pair<std::string, double>>& bars);

}  // namespace exadevs::detail::charts
