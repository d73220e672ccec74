#pragma once

#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/stamp.hpp>

namespace exadevs::detail {

/// What comes before a message's value in a batch for another rank.
template <class T>
struct Heading {
  Index fan;
  /// Whether the message has a delay of its own.
  bool is_loose;
  Envelope envelope;
  Stamp<T> arrival;
};

/// Writes or reads the headings of one batch, in order. MPI takes a much quicker path for short
/// packets, so an arrival with the beat and the scale of the one before it gives only its ticks.
template <class T>
class Headings {
 public:
  [[gnu::always_inline]] void write(Writer& out, const Heading<T>& heading) {
    const bool is_brief = !out.empty() && scale_ > 0 && scale_ == scale_of(heading.arrival.time) &&
                          beat_ == heading.arrival.beat;
    out.put_short(std::uint64_t{heading.fan} << flag_bits | (heading.is_loose ? loose : 0) |
                  (is_brief ? brief : 0));
    out.put(heading.envelope);
    if constexpr (is_exact) {
      if (is_brief) return out.put(TimeAccess::ticks(heading.arrival.time));
    }
    encode(out, heading.arrival);
    remember(heading.arrival);
  }
  /// For when the last message has been taken back.
  void forget() { scale_ = 0; }

  /// If the arrival cannot be read, `heading` already has the envelope that says whose it is.
  [[gnu::always_inline]] void read(Reader& in, Heading<T>& heading) {
    const std::uint64_t word = in.get_short();
    heading.fan = static_cast<Index>(word >> flag_bits);
    heading.is_loose = (word & loose) != 0;
    heading.envelope = in.get<Envelope>();
    heading.arrival = read_arrival(in, (word & brief) != 0);
  }

 private:
  static constexpr bool is_exact = std::is_same_v<T, Time>;
  static constexpr unsigned loose = 1;
  static constexpr unsigned brief = 2;
  static constexpr unsigned flag_bits = 2;

  static std::int64_t scale_of([[maybe_unused]] const T& time) {
    if constexpr (is_exact) return TimeAccess::scale(time);
    return 0;
  }

  void remember(const Stamp<T>& arrival) {
    scale_ = scale_of(arrival.time);
    beat_ = arrival.beat;
  }

  Stamp<T> read_arrival(Reader& in, [[maybe_unused]] bool is_brief) {
    if constexpr (is_exact) {
      if (is_brief) return {TimeAccess::scaled(in.get<std::int64_t>(), scale_), beat_};
    }
    auto arrival = decoded<Stamp<T>>(in);
    remember(arrival);
    return arrival;
  }

  std::int64_t scale_ = 0;
  Beat beat_ = 0;
};

}  // namespace exadevs::detail
