#pragma once

#include <cstdint>
#include <limits>
#include <tuple>

namespace exadevs {

/// The mean and variance of a series, by Welford's update, which a large mean does not upset.
class Moments {
 public:
  void add(double x) {
    const double change = x - mean_;
    mean_ += change / static_cast<double>(++count_);
    squares_ += change * (x - mean_);
  }

  std::uint64_t count() const { return count_; }
  double mean() const { return mean_; }
  /// Divided by the count.
  double variance() const { return squares_ / static_cast<double>(count_); }
  /// Divided by one less than the count; NaN for fewer than two values.
  double sample_variance() const {
    return count_ < 2 ? std::numeric_limits<double>::quiet_NaN()
                      : squares_ / static_cast<double>(count_ - 1);
  }

  auto fields() { return std::tie(count_, mean_, squares_); }

 private:
  std::uint64_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

}  // namespace exadevs
