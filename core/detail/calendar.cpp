#include <exadevs/core/detail/calendar.hpp>

namespace exadevs::detail {
namespace {

/// A bucket of up to this many entries is sorted; a fuller one is split by its next digit.
constexpr std::size_t max_sorted = 16;
/// A bucket of up to this many is near enough to its turn to prefetch for.
constexpr std::size_t max_prefetched = 2048;
/// With no more entries than this, all their items are in the cache.
constexpr std::size_t max_cached = 4096;
/// Every bucket takes its turn at being full, so an emptied one keeps no more room than this.
constexpr std::size_t max_kept = 1024;

/// Moves `entry`, which is at `at`, down to its place in the descending run before it.
Calendar::Entry* sink(const Calendar::Entry* first, Calendar::Entry* at, Calendar::Entry entry) {
  for (; at != first && at[-1].key < entry.key; --at) *at = at[-1];
  *at = entry;
  return at;
}

}  // namespace

void Calendar::insert_in_front(Entry entry) {
  Entry* last = front_.extend(1);
  effort_ += static_cast<std::size_t>(last - sink(front_.begin(), last, entry));
  if (effort_ > 4 * size_ + buckets_.size()) take_back_front();
}

std::vector<Calendar::Entry> Calendar::entries() const {
  std::vector<Entry> all(front_.begin(), front_.end());
  for (const Buffer<Entry>& bucket : buckets_) all.insert(all.end(), bucket.begin(), bucket.end());
  return all;
}

/// The front was opened at a distant entry, and nearer ones have piled up in it since.
void Calendar::take_back_front() {
  const std::vector<Entry> all = entries();
  clear();
  for (const Entry& entry : all) push(entry);
  if (front_.empty()) refill();  // What top() found must stay at hand.
}

inline void Calendar::prefetch(const Buffer<Entry>& bucket) const {
  for (const Entry& entry : bucket) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const auto* item = reinterpret_cast<const char*>(base_ + entry.item * stride_);
    __builtin_prefetch(item);
    __builtin_prefetch(item + last_byte_);
  }
}

void Calendar::refill() {
  effort_ = 0;
  const auto level = static_cast<unsigned>(std::countr_zero(used_levels_));
  const auto digit = static_cast<unsigned>(std::countr_zero(used_digits_[level]));
  used_digits_[level] &= used_digits_[level] - 1;
  used_levels_ ^= static_cast<unsigned>(used_digits_[level] == 0) << level;

  Buffer<Entry>& bucket = buckets_[level * digits + digit];
  if (size_ > max_cached && bucket.size() <= max_prefetched) prefetch(bucket);
  if (bucket.size() <= max_sorted) {
    front_limit_ = bucket[0].key | ((std::uint64_t{1} << (level * digit_bits)) - 1);
    Entry* at = front_.extend(bucket.size());
    for (const Entry& entry : bucket) sink(front_.begin(), at++, entry);
  } else {
    std::uint64_t least = bucket[0].key;
    for (const Entry& entry : bucket) least = std::min(least, entry.key);
    front_limit_ = least;
    for (const Entry& entry : bucket) {
      if (entry.key == least) {
        front_.push_back(entry);
      } else {
        file(entry);
      }
    }
    if (bucket.capacity() > max_kept) Buffer<Entry>().swap(bucket);
  }
  bucket.clear();
}

void Calendar::clear() {
  for (Buffer<Entry>& bucket : buckets_) bucket.clear();
  front_.clear();
  used_digits_ = {};
  used_levels_ = 0;
  front_limit_ = size_ = effort_ = 0;
}

}  // namespace exadevs::detail
