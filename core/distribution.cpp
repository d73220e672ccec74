#include <exadevs/core/distribution.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace exadevs {
namespace {

/// What the value must be, or null if it is that.
const char* unmet_need(Distribution::Parameter::Range range, double x) {
  using enum Distribution::Parameter::Range;
  // Beyond it, the special functions behind shapes and counts take too long or lose their accuracy.
  constexpr double most = 1e9;
  const bool is_whole = x == std::floor(x);
  if (!std::isfinite(x)) return "finite";
  switch (range) {
    case positive:
      return x > 0 ? nullptr : "positive";
    case not_negative:
      return x >= 0 ? nullptr : "at least 0";
    case probability:
      return x >= 0 && x <= 1 ? nullptr : "from 0 to 1";
    case success:
      return x > 0 && x <= 1 ? nullptr : "above 0 and at most 1";
    case shape:
      return x > 0 && x <= most ? nullptr : "above 0 and at most 1e9";
    case mean_count:
      return x >= 0 && x <= most ? nullptr : "from 0 to 1e9";
    case integer:
    case next_integer:
      return is_whole && std::abs(x) <= 0x1p52 ? nullptr : "a whole number within 2^52 of 0";
    case natural:
      return is_whole && x >= 0 && x <= most ? nullptr : "a whole number from 0 to 1e9";
    case count:
      return is_whole && x >= 1 && x <= most ? nullptr : "a whole number from 1 to 1e9";
    default:
      return nullptr;
  }
}

const Distribution::Family& family_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Distribution::Family& family : Distribution::families()) {
    if (family.name == name) return family;
    names.emplace_back(family.name);
  }
  throw std::invalid_argument(
      fmt::format("unknown distribution '{}'.{}", name, text::suggestion(name, names)));
}

void require_of_points(bool condition, const char* need) {
  if (!condition) throw std::invalid_argument(need);
}

bool are_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

/// Never 0 or 1, where many quantiles are infinite.
double open_uniform(Random& random) {
  return (static_cast<double>(static_cast<std::int64_t>(random() >> 12)) + 0.5) * 0x1p-52;
}

}  // namespace

struct Distribution::Points {
  std::vector<double> values;
  std::vector<double> cumulative;
  bool are_joined;

  double quantile(double probability) const {
    const double height = probability * cumulative.back();
    const std::size_t at = std::min<std::size_t>(
        std::ranges::upper_bound(cumulative, height) - cumulative.begin(), values.size() - 1);
    if (!are_joined || at == 0) return values[at];
    return std::lerp(values[at - 1], values[at],
                     (height - cumulative[at - 1]) / (cumulative[at] - cumulative[at - 1]));
  }
};

Distribution::Distribution(Points points)
    : points_(std::make_shared<const Points>(std::move(points))) {}

Distribution::Distribution(std::string_view name, std::initializer_list<double> parameters)
    : Distribution(family_named(name), std::span(parameters.begin(), parameters.size())) {}

Distribution::Distribution(const Family& family, std::span<const double> parameters)
    : family_(&family) {
  const std::size_t given = parameters.size();
  const std::size_t most = family.parameters.size();
  if (given > most || (given < most && !family.parameters[given].is_optional)) {
    throw std::invalid_argument(
        fmt::format("{} takes {} parameters, not {}", family.name, most, given));
  }
  for (std::size_t i = 0; i < given; ++i) {
    const Parameter& parameter = family.parameters[i];
    parameters_[i] = parameters[i];
    const char* need = unmet_need(parameter.range, parameters[i]);
    const bool follows = parameter.range == Parameter::Range::next ||
                         parameter.range == Parameter::Range::next_integer;
    if (follows && parameters[i] < parameters[i - 1]) need = "at least the parameter before it";
    if (need != nullptr) {
      throw std::invalid_argument(fmt::format("the parameter '{}' of {} must be {}, not {}",
                                              parameter.name, family.name, need, parameters[i]));
    }
  }
}

Distribution Distribution::empirical(std::vector<double> values, std::vector<double> weights) {
  require_of_points(!values.empty() && are_finite(values), "there must be values, all finite");
  if (weights.empty()) weights.assign(values.size(), 1);
  require_of_points(weights.size() == values.size(), "there must be one weight for each value");
  require_of_points(std::ranges::min(weights) >= 0, "a weight must not be negative");
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  require_of_points(weights.back() > 0 && std::isfinite(weights.back()),
                    "the sum of the weights must be positive and finite");
  return Distribution(Points{std::move(values), std::move(weights), false});
}

Distribution Distribution::interpolated(std::vector<double> values,
                                        std::vector<double> cumulative) {
  require_of_points(values.size() >= 2 && are_finite(values),
                    "there must be at least two values, all finite");
  if (cumulative.empty()) {
    std::ranges::sort(values);
    cumulative.resize(values.size());
    std::iota(cumulative.begin(), cumulative.end(), 0.0);
    return Distribution(Points{std::move(values), std::move(cumulative), true});
  }
  require_of_points(cumulative.size() == values.size(),
                    "there must be one probability for each value");
  require_of_points(std::ranges::is_sorted(values), "the values must be in ascending order");
  require_of_points(are_finite(cumulative) && std::ranges::is_sorted(cumulative) &&
                        cumulative.front() >= 0 && cumulative.back() == 1,
                    "cumulative probabilities must rise from at least 0 to exactly 1");
  return Distribution(Points{std::move(values), std::move(cumulative), true});
}

double Distribution::operator()(Random& random) const {
  if (points_) return points_->quantile(open_uniform(random));
  const double drawn = family_->quantile != nullptr
                           ? family_->quantile(parameters_, open_uniform(random))
                           : family_->draw(parameters_, random);
  if (std::isfinite(drawn)) return drawn;
  throw std::domain_error(
      fmt::format("a draw from {} is not finite; its parameters are too extreme", family_->name));
}

}  // namespace exadevs
