#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace exadevs::detail::page {

/// Maps a range of values to a stretch of the drawing. Halves keep any range finite.
class Scale {
 public:
  Scale(double low, double high, double from, double to)
      : low_(low), high_(high), from_(from), to_(to) {
    if (high / 2 - low / 2 > 1e-300) return;
    const double margin = std::max(1.0, std::abs(low) * 1e-9);
    low_ = std::max(low - margin, std::numeric_limits<double>::lowest());
    high_ = std::min(high + margin, std::numeric_limits<double>::max());
  }

  double share(double value) const { return (value / 2 - low_ / 2) / (high_ / 2 - low_ / 2); }
  double value(double share) const { return std::lerp(low_, high_, share); }
  double operator()(double value) const { return std::lerp(from_, to_, share(value)); }

  /// Three to seven round values, and their labels.
  std::vector<std::pair<double, std::string>> ticks() const {
    const double rough = high_ / 6 - low_ / 6;
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    const double step = unit * (rough > 5 * unit   ? 10
                                : rough > 2 * unit ? 5
                                : rough > unit     ? 2
                                                   : 1);
    const double largest = std::max(std::abs(low_), std::abs(high_));
    const int digits = std::clamp(static_cast<int>(std::log10(largest / step)) + 2, 6, 17);
    std::vector<std::pair<double, std::string>> all;
    for (int i = 0; i < 8; ++i) {
      const double tick = (std::ceil(low_ / step) + i) * step + 0.0;
      if (tick <= high_) all.emplace_back((*this)(tick), fmt::format("{:.{}g}", tick, digits));
    }
    return all;
  }

 private:
  double low_;
  double high_;
  double from_;
  double to_;
};

}  // namespace exadevs::detail::page
