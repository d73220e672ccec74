#pragma once

#include <exadevs/core/detail/buffer.hpp>
#include <exadevs/core/detail/ids.hpp>

#include <array>
#include <bit>

namespace exadevs::detail {

/// A priority queue on 64-bit keys with no width to tune. The earliest entries are kept sorted;
/// a later one waits, unsorted, in the bucket of the highest digit in which it differs from them.
class Calendar {
 public:
  struct Entry {
    std::uint64_t key;
    NodeId node;
  };

  void push(Entry entry) {
    ++load_;
    if (entry.key <= front_limit_) return insert_in_front(entry);
    file(entry);
  }

  /// The earliest entry, or null.
  const Entry* top() { return !front_.empty() || refill() ? &front_.back() : nullptr; }
  /// Whether another entry has the key of top().
  bool top_is_shared() const {
    return front_.size() > 1 && front_.end()[-2].key == front_.back().key;
  }
  void pop() {
    front_.pop_back();
    --load_;
  }

  /// The number of entries, plus the effort spent on keeping the front sorted since it was filled.
  /// It grows out of proportion once the front reaches too far ahead.
  std::size_t load() const { return load_; }
  void clear();

 private:
  static constexpr unsigned digit_bits = 6;
  static constexpr unsigned digits = 1U << digit_bits;
  static constexpr unsigned levels = 11;

  void file(Entry entry) {
    const auto level =
        static_cast<unsigned>(63 - std::countl_zero(entry.key ^ front_limit_)) / digit_bits;
    const auto digit = static_cast<unsigned>(entry.key >> (level * digit_bits)) % digits;
    buckets_[level * digits + digit].push_back(entry);
    used_digits_[level] |= std::uint64_t{1} << digit;
    used_levels_ |= 1U << level;
  }
  void insert_in_front(Entry entry);
  bool refill();

  /// In descending order. Keys up to `front_limit_` are here, all others in the buckets.
  Buffer<Entry> front_;
  std::uint64_t front_limit_ = 0;
  std::size_t load_ = 0;
  std::size_t effort_ = 0;
  unsigned used_levels_ = 0;
  std::array<std::uint64_t, levels> used_digits_{};
  std::array<Buffer<Entry>, std::size_t{levels} * digits> buckets_;
};

}  // namespace exadevs::detail
