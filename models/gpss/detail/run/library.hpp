#pragma once

#include <string_view>
#include <vector>

// The functions that an expression can call.
namespace exadevs::gpss {

struct MathFunction {
  std::string_view name;
  double (*apply)(double);
};
const std::vector<MathFunction>& math_functions();

/// A draw is `shift + scale * x`, where x comes from one of the core's families.
struct Variate {
  std::string_view name;
  std::string_view family;
  /// What each argument after the stream is: 0 to 3 a parameter of the family, + the shift,
  /// > the shift plus the scale. GPSS/H gives two families by other measures: m is the mean, s the
  /// spread on each side of it, v the variance.
  std::string_view arguments;
};
const std::vector<Variate>& variates();

}  // namespace exadevs::gpss
