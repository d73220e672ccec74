#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/time_traits.hpp>

#include <cstdint>

namespace exadevs::detail {

/// Step s of an instant has two beats: outputs at 2s, transitions at 2s + 1.
using Beat = std::int64_t;

inline constexpr Beat construction_beat = -2;
inline constexpr Beat initial_beat = -1;
constexpr bool is_output_beat(Beat beat) { return beat % 2 == 0; }
constexpr Beat output_beat_after(Beat beat) { return (beat + 2) & ~Beat{1}; }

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

}  // namespace exadevs::detail
