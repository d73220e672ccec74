#include <exadevs/core/distribution.hpp>

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/cauchy.hpp>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/extreme_value.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/inverse_gamma.hpp>
#include <boost/math/distributions/laplace.hpp>
#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/negative_binomial.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/pareto.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <cmath>

// The only file that includes Boost.Math, which is slow to compile.
namespace exadevs {
namespace {

namespace math = boost::math;
namespace policies = math::policies;
using P = Distribution::Parameters;

// A failure gives a value that is not finite, which Distribution reports.
using Policy = policies::policy<
    policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
    policies::overflow_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
    policies::evaluation_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>>;

template <template <class, class> class Kind, class... Parameters>
double inverse(double u, Parameters... parameters) {
  return quantile(Kind<double, Policy>(parameters...), u);
}

double standard_normal(double u) { return inverse<math::normal_distribution>(u, 0.0, 1.0); }

/// The least count whose cumulative probability reaches `u`, searched for outwards from the mean.
template <template <class, class> class Kind, class... Parameters>
double count_at(double u, Parameters... parameters) {
  const Kind<double, Policy> kind(parameters...);
  const double most = range(kind).second;
  const auto reaches = [&](double k) { return k >= most || (k >= 0 && !(cdf(kind, k) < u)); };
  double high = std::floor(mean(kind) + standard_normal(u) * std::sqrt(variance(kind)) + 0.5);
  if (!(high < 0x1p50)) return std::numeric_limits<double>::infinity();
  double low = high - 1;
  for (double step = 1; !reaches(high); step *= 2) low = std::exchange(high, high + step);
  for (double step = 1; reaches(low); step *= 2) high = std::exchange(low, low - step);
  while (high - low > 1 && high < 0x1p52) {
    const double middle = std::floor((low + high) / 2);
    (reaches(middle) ? high : low) = middle;
  }
  return high;
}

double gamma_at(const P& p, double u) { return inverse<math::gamma_distribution>(u, p[0], p[1]); }

/// Of a beta variable x, as x / (1 - x).
double beta_odds(double a, double b, double u) {
  double rest = 0;
  const double x = math::ibeta_inv(a, b, u, &rest, Policy());
  return x / rest;
}

/// Michael, Schucany and Haas: a chi-squared variable fixes two candidates, and a coin picks one.
double inverse_gaussian(const P& p, Random& random) {
  const double z = random.normal(0, 1);
  const double w = p[0] * z * z / (2 * p[1]);
  const double ratio = 1 + w + std::sqrt(w * (2 + w));
  return random.uniform() * (1 + ratio) < ratio ? p[0] / ratio : p[0] * ratio;
}

/// By rejection from the density min(1, x^-s) on (0, n), so the time does not grow with n.
double zipf(const P& p, Random& random) {
  const double s = p[1];
  const double tail = s == 1 ? std::log(p[0]) : std::expm1((1 - s) * std::log(p[0])) / (1 - s);
  while (true) {
    const double area = random.uniform() * (1 + tail) - 1;
    if (area <= 0) return 1;
    const double x = std::exp(s == 1 ? area : std::log1p((1 - s) * area) / (1 - s));
    const double k = std::min(std::ceil(x), p[0]);
    if (random.uniform() < std::pow(x / k, s)) return k;
  }
}

double uniform_integer(const P& p, Random& random) {
  return p[0] + static_cast<double>(random.below(static_cast<std::uint64_t>(p[1] - p[0]) + 1));
}

}  // namespace

double student_t_quantile(double degrees_of_freedom, double probability) {
  return inverse<math::students_t_distribution>(probability, degrees_of_freedom);
}

const std::vector<Distribution::Family>& Distribution::families() {
  using enum Parameter::Range;
  constexpr Parameter location{"location"};
  constexpr Parameter shift{"location", any, true};
  constexpr Parameter scale{"scale", positive};
  constexpr Parameter form{"shape", shape};
  // clang-format off
  static const std::vector<Family> all{
      {"bernoulli", {{"p", probability}}, true, "1 with probability p, or else 0",
       [](const P& p, double u) { return u > 1 - p[0] ? 1.0 : 0.0; }},
      {"beta", {{"a", shape}, {"b", shape}}, false, "On (0, 1), with mean a / (a + b)",
       [](const P& p, double u) { return 1 / (1 + 1 / beta_odds(p[0], p[1], u)); }},
      {"binomial", {{"n", natural}, {"p", probability}}, true, "Successes in n trials",
       [](const P& p, double u) { return count_at<math::binomial_distribution>(u, p[0], p[1]); }},
      {"cauchy", {location, scale}, false, "It has no mean",
       [](const P& p, double u) { return inverse<math::cauchy_distribution>(u, p[0], p[1]); }},
      {"chi_squared", {{"k", shape}}, false, "With k degrees of freedom",
       [](const P& p, double u) { return inverse<math::chi_squared_distribution>(u, p[0]); }},
      {"erlang", {{"stages", count}, scale}, false, "The sum of exponentials, each of mean scale",
       gamma_at},
      {"exponential", {{"mean", not_negative}}, false, "The rate is 1 / mean", nullptr,
       [](const P& p, Random& random) { return random.exponential(p[0]); }},
      {"fisher_f", {{"d1", shape}, {"d2", shape}}, false, "With d1 and d2 degrees of freedom",
       [](const P& p, double u) { return inverse<math::fisher_f_distribution>(u, p[0], p[1]); }},
      {"frechet", {form, scale, shift}, false, "Extreme values, type B",
       [](const P& p, double u) { return p[2] + p[1] * std::pow(-std::log(u), -1 / p[0]); }},
      {"gamma", {form, scale}, false, "With mean shape * scale", gamma_at},
      {"geometric", {{"p", success}}, true, "Failures before the first success",
       [](const P& p, double u) { return std::floor(std::log1p(-u) / std::log1p(-p[0])); }},
      {"gumbel", {location, scale}, false, "Extreme values, type A",
       [](const P& p, double u) {
         return inverse<math::extreme_value_distribution>(u, p[0], p[1]);
       }},
      {"inverse_gaussian", {{"mean", positive}, {"shape", positive}}, false, "Wald's distribution",
       nullptr, inverse_gaussian},
      {"johnson_bounded", {{"gamma"}, {"delta", positive}, location, scale}, false,
       "Johnson's SB, between location and location + scale",
       [](const P& p, double u) {
         return p[2] + p[3] / (1 + std::exp((p[0] - standard_normal(u)) / p[1]));
       }},
      {"johnson_unbounded", {{"gamma"}, {"delta", positive}, location, scale}, false,
       "Johnson's SU",
       [](const P& p, double u) {
         return p[2] + p[3] * std::sinh((standard_normal(u) - p[0]) / p[1]);
       }},
      {"laplace", {location, scale}, false, "An exponential on each side of location",
       [](const P& p, double u) { return inverse<math::laplace_distribution>(u, p[0], p[1]); }},
      {"log_logistic", {form, scale}, false, "With median scale",
       [](const P& p, double u) { return p[1] * std::pow(u / (1 - u), 1 / p[0]); }},
      {"log_normal", {{"mu"}, {"sigma", positive}}, false, "Its logarithm is normal(mu, sigma)",
       [](const P& p, double u) { return inverse<math::lognormal_distribution>(u, p[0], p[1]); }},
      {"logistic", {location, scale}, false, "With mean location",
       [](const P& p, double u) { return inverse<math::logistic_distribution>(u, p[0], p[1]); }},
      {"negative_binomial", {{"successes", shape}, {"p", success}}, true,
       "Failures before so many successes",
       [](const P& p, double u) {
         return count_at<math::negative_binomial_distribution>(u, p[0], p[1]);
       }},
      {"normal", {{"mean"}, {"deviation", not_negative}}, false, "Gauss's distribution", nullptr,
       [](const P& p, Random& random) { return random.normal(p[0], p[1]); }},
      {"pareto", {form, scale}, false, "From scale upwards",
       [](const P& p, double u) { return inverse<math::pareto_distribution>(u, p[1], p[0]); }},
      {"pearson5", {form, scale}, false, "Pearson's type V: scale / gamma(shape, 1)",
       [](const P& p, double u) {
         return inverse<math::inverse_gamma_distribution>(u, p[0], p[1]);
       }},
      {"pearson6", {{"a", shape}, {"b", shape}, scale}, false,
       "Pearson's type VI: gamma(a, scale) / gamma(b, 1)",
       [](const P& p, double u) { return p[2] * beta_odds(p[0], p[1], u); }},
      {"poisson", {{"mean", mean_count}}, true, "Events in a fixed period",
       [](const P& p, double u) {
         return p[0] == 0 ? 0 : count_at<math::poisson_distribution>(u, p[0]);
       }},
      {"student_t", {{"k", shape}}, false, "With k degrees of freedom",
       [](const P& p, double u) { return student_t_quantile(p[0], u); }},
      {"triangular", {{"low"}, {"mode", next}, {"high", next}}, false, "With its peak at mode",
       [](const P& p, double u) {
         return p[0] == p[2] ? p[0] : inverse<math::triangular_distribution>(u, p[0], p[1], p[2]);
       }},
      {"uniform", {{"low"}, {"high", next}}, false, "From low up to high", nullptr,
       [](const P& p, Random& random) { return random.uniform(p[0], p[1]); }},
      {"uniform_integer", {{"low", integer}, {"high", next_integer}}, true, "Both ends included",
       nullptr, uniform_integer},
      {"weibull", {form, scale, shift}, false, "From location upwards",
       [](const P& p, double u) {
         return p[2] + inverse<math::weibull_distribution>(u, p[0], p[1]);
       }},
      {"zipf", {{"n", count}, {"s", not_negative}}, true, "k from 1 to n, in proportion to 1 / k^s",
       nullptr, zipf}};
  // clang-format on
  return all;
}

}  // namespace exadevs
