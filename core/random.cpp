#include <exadevs/core/random.hpp>

#include <Random123/philox.h>
#include <boost/random/exponential_distribution.hpp>

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace exadevs {

Random::Block Random::generate(std::uint64_t seed, std::uint64_t stream, std::uint64_t index) {
  const auto block = r123::Philox2x64()({{index, stream}}, {{seed}});
  return {block[0], block[1]};
}

bool Random::is_biased(std::uint64_t remainder, std::uint64_t count) {
  if (count == 0) throw std::invalid_argument("cannot draw from an empty range");
  return remainder < (0 - count) % count;
}

/// A ziggurat: it is several times quicker than a logarithm, and seldom needs the C library.
[[gnu::flatten]] double Random::exponential(double mean) {
  return mean * boost::random::exponential_distribution<double>()(*this);
}

double Random::normal(double mean, double deviation) {
  const double radius = std::sqrt(exponential(2));
  return mean + deviation * radius * std::cos(2 * std::numbers::pi * uniform());
}

}  // namespace exadevs
