#pragma once

#include <exadevs/core/detail/buffer.hpp>

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace exadevs::detail {

/// A priority queue on 64-bit keys with no width to tune. The earliest entries are kept sorted;
/// a later one waits, unsorted, in the bucket of the highest digit in which it differs from them.
class Calendar {
 public:
  struct Entry {
    std::uint64_t key;
    std::uintptr_t item;
  };

  /// The `size` bytes at `base + item * stride` are prefetched as an entry's turn nears.
  Calendar(const void* base, std::size_t stride, std::size_t size)
      : base_(reinterpret_cast<std::uintptr_t>(base)), stride_(stride), last_byte_(size - 1) {}
  Calendar() : Calendar(nullptr, 0, 1) {}

  [[gnu::always_inline]] void push(Entry entry) {
    ++size_;
    if (entry.key <= front_limit_) return insert_in_front(entry);
    file(entry);
  }

  /// The earliest entry, or null.
  const Entry* top() {
    if (size_ == 0) return nullptr;
    if (front_.empty()) refill();
    return &first();
  }

  // These four follow a top() that found an entry. All entries with its key are in the front.
  const Entry& first() const { return front_.back(); }
  const Entry& second() const { return front_.end()[-2]; }
  bool top_is_shared() const { return &first() != front_.begin() && second().key == first().key; }
  void pop() {
    front_.pop_back();
    --size_;
  }

  std::size_t size() const { return size_; }
  /// In no particular order.
  std::vector<Entry> entries() const;
  void clear();

 private:
  static constexpr unsigned digit_bits = 6;
  static constexpr unsigned digits = 1U << digit_bits;
  static constexpr unsigned levels = 11;

  void file(Entry entry) {
    const auto level =
        static_cast<unsigned>(63 - std::countl_zero(entry.key ^ front_limit_)) / digit_bits;
    const auto digit = static_cast<unsigned>(entry.key >> (level * digit_bits)) % digits;
    used_digits_[level] |= std::uint64_t{1} << digit;
    used_levels_ |= 1U << level;
    buckets_[level * digits + digit].push_back(entry);
  }
  void insert_in_front(Entry entry);
  void prefetch(const Buffer<Entry>& bucket) const;
  void refill();
  void take_back_front();

  /// In descending order. Keys up to `front_limit_` are here, all others in the buckets.
  Buffer<Entry> front_;
  std::uint64_t front_limit_ = 0;
  std::size_t size_ = 0;
  /// How many entries have been moved to keep the front sorted since it was filled.
  std::size_t effort_ = 0;
  std::uintptr_t base_;
  std::size_t stride_;
  std::size_t last_byte_;
  unsigned used_levels_ = 0;
  std::array<std::uint64_t, levels> used_digits_{};
  std::array<Buffer<Entry>, std::size_t{levels} * digits> buckets_;
};

}  // namespace exadevs::detail
