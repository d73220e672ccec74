#pragma once

#include <cstdint>
#include <limits>

namespace exadevs {

/// An atomic model's own random stream. It is counter-based (Philox) and keyed by the run's seed
/// and the model's path, so it depends neither on the rank nor on what other models draw.
/// It is a UniformRandomBitGenerator, but only the draws below are the same on every compiler.
class Random {
 public:
  using result_type = std::uint64_t;

  /// `blocks` counts what the stream has used and must outlive this view of it.
  Random(std::uint64_t seed, std::uint64_t stream, std::uint64_t& blocks)
      : seed_(seed), stream_(stream), blocks_(blocks) {}
  Random(const Random&) = delete;
  Random& operator=(const Random&) = delete;
  ~Random() = default;

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  /// The run's.
  std::uint64_t seed() const { return seed_; }

  result_type operator()() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    const Block block = generate(seed_, stream_, blocks_++);
    spare_ = block.second;
    return block.first;
  }

  /// Uniform in [0, 1).
  double uniform() {
    return static_cast<double>(static_cast<std::int64_t>((*this)() >> 11)) * 0x1p-53;
  }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }
  double exponential(double mean);
  double normal(double mean, double deviation);

  /// Uniform over 0, 1, ..., count - 1, without bias.
  std::uint64_t below(std::uint64_t count) {
    const auto product = static_cast<__uint128_t>((*this)()) * count;
    if (static_cast<std::uint64_t>(product) <= count) [[unlikely]] {
      if (is_biased(static_cast<std::uint64_t>(product), count)) return below(count);
    }
    return static_cast<std::uint64_t>(product >> 64);
  }

 private:
  struct Block {
    std::uint64_t first;
    std::uint64_t second;
  };
  [[gnu::const]] static Block generate(std::uint64_t seed, std::uint64_t stream,
                                       std::uint64_t index);
  static bool is_biased(std::uint64_t remainder, std::uint64_t count);

  std::uint64_t seed_;
  std::uint64_t stream_;
  std::uint64_t& blocks_;
  std::uint64_t spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace exadevs
