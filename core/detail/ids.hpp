#pragma once

#include <cstdint>
#include <limits>

namespace exadevs::detail {

/// An atomic model's number in depth-first order of declaration; the same on every rank.
using AtomicId = std::uint32_t;
/// An atomic model's position in this rank's arrays.
using NodeId = std::uint32_t;
using Index = std::uint32_t;

inline constexpr Index none = std::numeric_limits<Index>::max();
/// The sender of the top model's inputs.
inline constexpr AtomicId outside = none;
/// The receiver of the top model's outputs and of halts.
inline constexpr NodeId outside_node = 0;
inline constexpr Index halt_port = none;
inline constexpr std::uint64_t max_atomics = 4'000'000'000;

/// The indices first, first + 1, ..., last - 1.
struct Range {
  Index first = 0;
  Index last = 0;

  Index size() const { return last - first; }
  bool empty() const { return first == last; }
};

}  // namespace exadevs::detail
