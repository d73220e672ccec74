#include <exadevs/core/detail/calendar.hpp>

namespace exadevs::detail {
namespace {

/// A bucket of up to this many entries is sorted; a fuller one is split by its next digit.
constexpr std::size_t max_sorted = 8;
/// Every bucket takes its turn at being full, so an emptied one keeps no more room than this.
constexpr std::size_t max_kept = 256;

/// Moves `entry`, which is at `at`, down to its place in the descending run before it.
Calendar::Entry* sink(const Calendar::Entry* first, Calendar::Entry* at, Calendar::Entry entry) {
  for (; at != first && at[-1].key < entry.key; --at) *at = at[-1];
  *at = entry;
  return at;
}

}  // namespace

void Calendar::insert_in_front(Entry entry) {
  Entry* last = front_.extend(1);
  const auto moved = static_cast<std::size_t>(last - sink(front_.begin(), last, entry));
  effort_ += moved;
  load_ += moved;
}

bool Calendar::refill() {
  if (used_levels_ == 0) return false;
  load_ -= std::exchange(effort_, 0);
  const auto level = static_cast<unsigned>(std::countr_zero(used_levels_));
  const auto digit = static_cast<unsigned>(std::countr_zero(used_digits_[level]));
  used_digits_[level] &= used_digits_[level] - 1;
  used_levels_ ^= static_cast<unsigned>(used_digits_[level] == 0) << level;

  Buffer<Entry>& bucket = buckets_[level * digits + digit];
  if (bucket.size() <= max_sorted) {
    front_limit_ = bucket[0].key | ((std::uint64_t{1} << (level * digit_bits)) - 1);
    Entry* at = front_.extend(bucket.size());
    for (const Entry& entry : bucket) sink(front_.begin(), at++, entry);
  } else {
    front_limit_ = bucket[0].key;
    for (const Entry& entry : bucket) front_limit_ = std::min(front_limit_, entry.key);
    for (const Entry& entry : bucket) {
      if (entry.key == front_limit_) {
        front_.push_back(entry);
      } else {
        file(entry);
      }
    }
    if (bucket.capacity() > max_kept) Buffer<Entry>().swap(bucket);
  }
  bucket.clear();
  return true;
}

void Calendar::clear() {
  for (Buffer<Entry>& bucket : buckets_) bucket.clear();
  front_.clear();
  used_digits_ = {};
  used_levels_ = 0;
  front_limit_ = load_ = effort_ = 0;
}

}  // namespace exadevs::detail
