#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <limits>

namespace exadevs::detail {

/// What the ticks of a time with a negative scale point to.
struct Shared {
  virtual ~Shared() = default;

  static Shared* of(std::int64_t handle) { return std::bit_cast<Shared*>(handle); }
  std::int64_t handle() { return std::bit_cast<std::int64_t>(this); }

  std::atomic<std::size_t> references{1};
  /// The nearest double to an irrational time, once that is known.
  std::atomic<double> rounded{std::numeric_limits<double>::quiet_NaN()};
};

template <class Value>
struct SharedValue final : Shared {
  explicit SharedValue(Value held) : value(std::move(held)) {}

  static const Value& at(std::int64_t handle) {
    return static_cast<const SharedValue*>(of(handle))->value;
  }

  const Value value;
};

}  // namespace exadevs::detail
