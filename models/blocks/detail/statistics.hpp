#pragma once

#include <exadevs/core/moments.hpp>
#include <exadevs/core/results.hpp>

#include <vector>

// What the numeric collectors keep of a series.
namespace exadevs::blocks::detail {

class Spread {
 public:
  explicit Spread(bool only_positive) : only_positive_(only_positive) {}

  void add(double x);
  void clear() { *this = Spread(only_positive_); }
  std::uint64_t count() const { return moments_.count(); }
  void report(Results& results) const;

  auto fields() { return std::tie(moments_, least_, greatest_, skipped_); }

 private:
  bool only_positive_;
  Moments moments_;
  double least_ = 0;
  double greatest_ = 0;
  std::int64_t skipped_ = 0;
};

/// Jain and Chlamtac's P²: a marker follows each quantile, and moves along a parabola through its
/// neighbours.
class Markers {
 public:
  /// The probabilities rise, and lie strictly between 0 and 1.
  explicit Markers(std::vector<double> probabilities);

  void add(double x);
  void clear();
  std::uint64_t count() const { return count_; }
  void report(Results& results) const;

  auto fields() { return std::tie(heights_, positions_, count_); }

 private:
  void adjust(std::size_t marker);
  double estimate(std::size_t marker) const;

  /// With 0 and 1 at the ends.
  std::vector<double> probabilities_;
  /// Until there are as many as markers, these are the values themselves, in order.
  std::vector<double> heights_;
  std::vector<double> positions_;
  std::uint64_t count_ = 0;
};

}  // namespace exadevs::blocks::detail
