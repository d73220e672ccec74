#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

// Digests and random streams are keyed by these functions, so their values must never change.
namespace exadevs::detail {

/// Folds `word` into `hash`; for a given `hash`, different words give different results.
constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  std::uint64_t x = (hash + 0x9e3779b97f4a7c15) * 0xd1342543de82ef95 ^ word;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

inline std::uint64_t mix(std::uint64_t hash, std::string_view bytes) {
  hash = mix(hash, bytes.size());
  for (std::size_t at = 0; at < bytes.size(); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data() + at, std::min<std::size_t>(8, bytes.size() - at));
    hash = mix(hash, word);
  }
  return hash;
}

}  // namespace exadevs::detail
