#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/time_traits.hpp>

#include <bit>
#include <cstdint>

namespace exadevs::detail {

/// Step s of an instant has two beats: outputs at 2s, transitions at 2s + 1.
using Beat = std::int64_t;

inline constexpr Beat construction_beat = -2;
inline constexpr Beat initial_beat = -1;
constexpr bool is_output_beat(Beat beat) { return beat % 2 == 0; }
constexpr Beat output_beat_after(Beat beat) { return (beat + 2) & ~Beat{1}; }

/// A time's nearest double, as an integer. Where two keys differ, the times are in the same order;
/// where they are equal, the times must be compared. So the hot paths compare integers, yet no time
/// is rounded and no common scale is needed.
using Key = std::uint64_t;
inline constexpr Key no_key = ~Key{0};

/// `time` is not negative.
template <class T>
[[gnu::always_inline]] inline Key key_of(const T& time) {
  return std::bit_cast<Key>(TimeTraits<T>::to_double(time));
}

/// A point in the total order of a run. A message's stamp is that of the transition it causes.
template <class T>
struct Stamp {
  T time{};
  Beat beat = 0;

  static Stamp never() { return {TimeTraits<T>::infinity(), 0}; }
  bool is_never() const { return TimeTraits<T>::is_infinite(time); }

  /// When a message sent at this beat, or at the first output beat after it, arrives.
  Stamp arrival(const T& delay) const {
    if (is_never()) return never();
    return TimeTraits<T>::is_zero(delay) ? Stamp{time, output_beat_after(beat - 1) + 1}
                                         : Stamp{time + delay, 1};
  }

  friend bool operator==(const Stamp& a, const Stamp& b) {
    return a.beat == b.beat && a.time == b.time;
  }
  friend bool operator<(const Stamp& a, const Stamp& b) {
    return a.time < b.time || (a.time == b.time && a.beat < b.beat);
  }
};

template <class T>
Stamp<Time> exact(const Stamp<T>& stamp) {
  return {TimeTraits<T>::to_exact(stamp.time), stamp.beat};
}

}  // namespace exadevs::detail
