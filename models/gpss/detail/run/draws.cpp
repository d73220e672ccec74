#include <exadevs/core/distribution.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/library.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace exadevs::gpss {
namespace {

// GPSS/H's generator. Its streams are one sequence, entered at different positions.
constexpr std::uint64_t lehmer_modulus = 2'147'483'647;
constexpr std::uint64_t lehmer_multiplier = 742'938'285;
constexpr std::uint64_t lehmer_start = 266'301'881;

std::uint64_t lehmer_at(std::uint64_t position) {
  std::uint64_t state = lehmer_start;
  for (std::uint64_t factor = lehmer_multiplier; position != 0; position /= 2) {
    if (position % 2 != 0) state = state * factor % lehmer_modulus;
    factor = factor * factor % lehmer_modulus;
  }
  return state;
}

double next_in(Stream& stream, const State& state) {
  double drawn = 0;
  if (state.replays) {
    stream.position = stream.position * lehmer_multiplier % lehmer_modulus;
    drawn = static_cast<double>(stream.position) / lehmer_modulus;
  } else {
    const std::uint64_t bits = Random(state.key, std::abs(stream.seed), stream.position)();
    drawn = (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52;
  }
  return stream.seed < 0 ? 1 - drawn : drawn;
}

const Distribution::Family& family_of(Id variate) {
  static const auto found = [] {
    std::vector<const Distribution::Family*> families;
    for (const Variate& each : variates()) {
      for (const Distribution::Family& family : Distribution::families()) {
        if (family.name == each.family) families.push_back(&family);
      }
    }
    return families;
  }();
  return *found[variate];
}

}  // namespace

const std::vector<MathFunction>& math_functions() {
  static const std::vector<MathFunction> functions{
      {"SQR", std::sqrt},  {"SQRT", std::sqrt}, {"EXP", std::exp},  {"LOG", std::log},
      {"SIN", std::sin},   {"COS", std::cos},   {"TAN", std::tan},  {"ATN", std::atan},
      {"ATAN", std::atan}, {"ASIN", std::asin}, {"ACOS", std::acos}};
  return functions;
}

const std::vector<Variate>& variates() {
  static const std::vector<Variate> all{{"BETA", "beta", "+>01"},
                                        {"BINOMIAL", "binomial", "01"},
                                        {"DUNIFORM", "uniform_integer", "01"},
                                        {"EXPONENTIAL", "exponential", "+0"},
                                        {"GAMMA", "gamma", "+10"},
                                        {"GEOMETRIC", "geometric", "0"},
                                        {"LAPLACE", "laplace", "01"},
                                        {"LOGISTIC", "logistic", "01"},
                                        {"LOGLOGIS", "log_logistic", "+10"},
                                        {"LOGNORMAL", "log_normal", "+01"},
                                        {"NEGBINOM", "negative_binomial", "01"},
                                        {"NORMAL", "normal", "01"},
                                        {"PARETO", "pareto", "10"},
                                        {"PEARSON5", "pearson5", "+10"},
                                        {"PEARSON6", "pearson6", "+201"},
                                        {"POISSON", "poisson", "0"},
                                        {"TRIANGULAR", "triangular", "021"},
                                        {"UNIFORM", "uniform", "01"},
                                        {"WEIBULL", "weibull", "210"},
                                        {"RVBETA", "beta", "01"},
                                        {"RVBIN", "binomial", "01"},
                                        {"RVDUNI", "uniform_integer", "01"},
                                        {"RVERL", "erlang", "01"},
                                        {"RVEXPO", "exponential", "0"},
                                        {"RVGAMA", "gamma", "01"},
                                        {"RVGEO", "geometric", "0"},
                                        {"RVLNOR", "log_normal", "mv"},
                                        {"RVNBIN", "negative_binomial", "01"},
                                        {"RVNORM", "normal", "01"},
                                        {"RVPSSN", "poisson", "0"},
                                        {"RVTRI", "triangular", "012"},
                                        {"RVUNI", "uniform", "ms"},
                                        {"RVWEIB", "weibull", "01"}};
  return all;
}

/// A negative seed makes the stream antithetic.
void Engine::seed_stream(Id stream, std::int64_t seed) {
  Stream& own = state_.entities.streams[stream];
  own = {state_.replays ? lehmer_at(static_cast<std::uint64_t>(std::abs(seed))) : 0, seed};
  own.next = next_in(own, state_);
}

/// Within (0, 1).
double Engine::uniform(Id stream) {
  if (is_probing_) {
    reads(Kind::system, 0);
    reads_anything_of_self();
  }
  Stream& own = state_.entities.streams[stream];
  return std::exchange(own.next, next_in(own, state_));
}

Number Engine::draw(const Node& node) {
  const Variate& variate = variates()[node.slot];
  const Distribution::Family& family = family_of(node.slot);
  const Id stream = slot(node.operands[0]);
  Distribution::Parameters parameters{};
  double shift = 0;
  double scale = 1;
  for (std::size_t i = 0; i < variate.arguments.size(); ++i) {
    const double argument = value(node.operands[i + 1]).to_double();
    const char role = variate.arguments[i];
    if (role == '+') {
      shift = argument;
    } else if (role == '>') {
      scale = argument - shift;
    } else if (role == 'm') {
      parameters[0] = argument;
    } else if (role == 's') {
      parameters = {parameters[0] - argument, parameters[0] + argument};
    } else if (role == 'v') {
      const double squared = std::log1p(argument / (parameters[0] * parameters[0]));
      parameters = {std::log(parameters[0]) - squared / 2, std::sqrt(squared)};
    } else {
      parameters[role - '0'] = argument;
    }
  }
  double drawn = 0;
  try {
    const Distribution checked(family, {parameters.data(), family.parameters.size()});
    // One number from the stream for each draw, as inversion takes, keeps streams in step.
    const double u = uniform(stream);
    if (variate.family == "exponential") {
      drawn = -parameters[0] * std::log1p(-u);
    } else if (family.quantile != nullptr) {
      drawn = family.quantile(parameters, u);
    } else {
      std::uint64_t used = 0;
      Random random(std::bit_cast<std::uint64_t>(u), 0, used);
      drawn = checked(random);
    }
  } catch (const std::exception& error) {
    throw RunError(fmt::format("{}: {}", variate.name, error.what()));
  }
  const Number result = Number::real(shift + scale * drawn);
  return family.is_discrete ? Number(result.truncated()) : result;
}

}  // namespace exadevs::gpss
