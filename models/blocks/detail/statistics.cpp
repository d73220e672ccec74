#include <exadevs/blocks/detail/statistics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace exadevs::blocks::detail {
namespace {

void require_finite(double x) {
  if (!std::isfinite(x)) throw std::invalid_argument("a collector takes only finite numbers");
}

}  // namespace

void Spread::add(double x) {
  require_finite(x);
  if (only_positive_ && x <= 0) {
    ++skipped_;
    return;
  }
  least_ = count() == 0 ? x : std::min(least_, x);
  greatest_ = count() == 0 ? x : std::max(greatest_, x);
  moments_.add(x);
}

void Spread::report(Results& results) const {
  results.set("count", static_cast<std::int64_t>(count()));
  if (only_positive_) results.set("skipped", skipped_);
  if (count() == 0) return;
  results.set("min", least_);
  results.set("max", greatest_);
  results.set("mean", moments_.mean());
  results.set("variance", moments_.variance());
  results.set("deviation", std::sqrt(moments_.variance()));
}

Markers::Markers(std::vector<double> probabilities) : probabilities_(std::move(probabilities)) {
  probabilities_.insert(probabilities_.begin(), 0);
  probabilities_.push_back(1);
  for (std::size_t i = 1; i < probabilities_.size(); ++i) {
    if (!(probabilities_[i - 1] < probabilities_[i]))
      throw std::invalid_argument("the quantiles must rise, and lie strictly between 0 and 1");
  }
}

void Markers::clear() {
  heights_.clear();
  positions_.clear();
  count_ = 0;
}

void Markers::add(double x) {
  require_finite(x);
  ++count_;
  const auto above = std::ranges::upper_bound(heights_, x);
  if (heights_.size() < probabilities_.size()) {
    heights_.insert(above, x);
    positions_.push_back(static_cast<double>(positions_.size()));
    return;
  }
  const std::size_t last = heights_.size() - 1;
  for (auto i = std::clamp<std::size_t>(above - heights_.begin(), 1, last); i <= last; ++i)
    ++positions_[i];
  heights_.front() = std::min(heights_.front(), x);
  heights_.back() = std::max(heights_.back(), x);
  for (std::size_t i = 1; i < last; ++i) adjust(i);
}

void Markers::adjust(std::size_t marker) {
  const double lag = probabilities_[marker] * static_cast<double>(count_ - 1) - positions_[marker];
  const double right = positions_[marker + 1] - positions_[marker];
  const double left = positions_[marker] - positions_[marker - 1];
  if (!(lag >= 1 && right > 1) && !(lag <= -1 && left > 1)) return;
  const double step = lag > 0 ? 1 : -1;
  double& height = heights_[marker];
  const double right_slope = (heights_[marker + 1] - height) / right;
  const double left_slope = (height - heights_[marker - 1]) / left;
  const double curved =
      height + step * ((left + step) * right_slope + (right - step) * left_slope) / (left + right);
  const bool keeps_order = heights_[marker - 1] < curved && curved < heights_[marker + 1];
  height = keeps_order ? curved : height + step * (step > 0 ? right_slope : left_slope);
  positions_[marker] += step;
}

/// Of a short series, a marker may be far from its place yet; the line through all of them is not.
double Markers::estimate(std::size_t marker) const {
  const double wanted = probabilities_[marker] * static_cast<double>(count_ - 1);
  if (count_ > probabilities_.size() && std::abs(positions_[marker] - wanted) < 1)
    return heights_[marker];
  const std::size_t above = std::ranges::upper_bound(positions_, wanted) - positions_.begin();
  if (above == positions_.size()) return heights_.back();
  return std::lerp(heights_[above - 1], heights_[above],
                   (wanted - positions_[above - 1]) / (positions_[above] - positions_[above - 1]));
}

void Markers::report(Results& results) const {
  results.set("count", static_cast<std::int64_t>(count_));
  if (count_ == 0) return;
  results.set("min", heights_.front());
  for (std::size_t i = 1; i + 1 < probabilities_.size(); ++i)
    results.set(fmt::format("p{:.10g}", 100 * probabilities_[i]), estimate(i));
  results.set("max", heights_.back());
}

}  // namespace exadevs::blocks::detail
