#pragma once

#include <exadevs/core/random.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace exadevs {

/// A probability distribution, such as `Distribution("gamma", {2, 0.5})`. docs/blocks.md lists
/// them. A wrong name or parameter throws std::invalid_argument.
class Distribution {
 public:
  static constexpr std::size_t max_parameters = 4;
  using Parameters = std::array<double, max_parameters>;

  struct Parameter {
    enum class Range {
      any,
      next,  ///< not below the parameter before it
      positive,
      not_negative,
      probability,
      success,
      shape,
      mean_count,
      integer,
      next_integer,
      natural,
      count
    };

    std::string_view name;
    Range range = Range::any;
    /// It is then 0 if it is left out.
    bool is_optional = false;
  };

  struct Family {
    std::string_view name;
    std::vector<Parameter> parameters;
    /// Its draws are whole numbers.
    bool is_discrete;
    std::string_view help;
    /// The inverse of the distribution function, or null if `draw` does the work.
    double (*quantile)(const Parameters&, double probability);
    double (*draw)(const Parameters&, Random&) = nullptr;
  };

  static const std::vector<Family>& families();

  Distribution(std::string_view name, std::initializer_list<double> parameters);
  Distribution(const Family& family, std::span<const double> parameters);

  /// One of the values, in proportion to the weights; without any, all are equally likely.
  static Distribution empirical(std::vector<double> values, std::vector<double> weights = {});
  /// Its distribution function joins the points (value, cumulative probability) by straight lines.
  /// Without probabilities, the values are a sample in any order.
  static Distribution interpolated(std::vector<double> values, std::vector<double> cumulative = {});

  /// Throws std::domain_error if the parameters are too extreme for a finite draw.
  double operator()(Random& random) const;

 private:
  struct Points;
  explicit Distribution(Points points);

  const Family* family_ = nullptr;
  Parameters parameters_{};
  std::shared_ptr<const Points> points_;
};

/// What Student's t stays below with this probability.
double student_t_quantile(double degrees_of_freedom, double probability);

}  // namespace exadevs
