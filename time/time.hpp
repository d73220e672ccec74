#pragma once

#include <exadevs/time/detail/decimal.hpp>
#include <exadevs/time/detail/raw.hpp>

#include <bit>
#include <chrono>
#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace exadevs {

// Text that is not a time, or an operation that has no exact result.
class TimeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {
struct TimeAccess;

template <class T>
concept TimeInteger = std::integral<T> && !std::same_as<T, bool> && sizeof(T) <= 8;
}  // namespace detail

// An exact number of seconds, or positive infinity. It never rounds and never wraps. The number is
// a fraction, plus any rational multiples of irrational constants.
//
// Operands on one scale take the inline paths, which build their result from a scale known to be
// positive, so that the compiler drops its reference counting. See detail::Raw for the encoding.
class Time {
  using Raw = detail::Raw;

 public:
  constexpr Time() noexcept = default;

  template <detail::TimeInteger Integer>
  [[gnu::always_inline]] constexpr Time(Integer seconds)
      : Time(detail::fits_64_bits(seconds) ? Raw{static_cast<std::int64_t>(seconds), 1}
                                           : detail::slow::fraction(seconds, 1)) {}

  template <detail::TimeInteger Rep, class Period>
  constexpr Time(std::chrono::duration<Rep, Period> duration)
      : Time(Time(duration.count()) * ratio(Period::num, Period::den)) {}

  // 0.1 is not a tenth. Write 0.1_s or Time::ratio(1, 10), or round with Time::nearest.
  template <std::floating_point Float>
  Time(Float) = delete;

  [[gnu::always_inline]] constexpr Time(const Time& other) noexcept : Time(other.raw()) {
    if (is_wide()) [[unlikely]]
      detail::wide::retain(ticks_);
  }

  [[gnu::always_inline]] constexpr Time(Time&& other) noexcept : Time(other.surrender()) {}

  [[gnu::always_inline]] constexpr Time& operator=(const Time& other) noexcept {
    return *this = Time(other);
  }

  [[gnu::always_inline]] constexpr Time& operator=(Time&& other) noexcept {
    const Raw value = other.surrender();
    if (is_wide()) [[unlikely]]
      detail::wide::release(ticks_);
    ticks_ = value.ticks;
    scale_ = value.scale;
    return *this;
  }

  [[gnu::always_inline]] constexpr ~Time() {
    if (is_wide()) [[unlikely]]
      detail::wide::release(ticks_);
  }

  static constexpr Time infinity() noexcept { return Time(detail::raw_infinity); }

  // Keeps a positive denominator as the scale: times made with the same one add as integers.
  [[gnu::always_inline]] static constexpr Time ratio(std::int64_t numerator,
                                                     std::int64_t denominator) {
    if (denominator > 0) [[likely]]
      return Time(Raw{numerator, denominator});
    return Time(detail::slow::divide({numerator, 1}, {denominator, 1}));
  }

  // The conversion to an integer would silently drop the fraction.
  template <class Numerator, class Denominator>
  requires std::floating_point<Numerator> || std::floating_point<Denominator>
  static Time ratio(Numerator, Denominator) = delete;

  static Time pi();
  static Time exp_pi();
  // Of a fraction that is not negative.
  static Time sqrt(const Time& radicand);

  // Reads 45, 0.1, 1e-9, 1/3, 250ms, 2.5 min, 01:30:00, inf, pi/2 or 1+sqrt(2).
  static Time parse(std::string_view text);

  // The multiple of `resolution` nearest to `seconds`; a tie goes to the even multiple.
  [[gnu::always_inline]] static Time nearest(double seconds, const Time& resolution) {
    const Raw step = resolution.raw();
    if (step.scale > 0 && step.ticks > 0) [[likely]] {
      const double steps =
          seconds * (static_cast<double>(step.scale) / static_cast<double>(step.ticks));
      std::int64_t count = 0;
      std::int64_t ticks = 0;
      if (detail::round_clear_of_tie(steps, count) &&
          !__builtin_mul_overflow(count, step.ticks, &ticks)) [[likely]] {
        return Time(Raw{ticks, step.scale});
      }
    }
    return Time(detail::slow::nearest(seconds, step));
  }

  [[gnu::always_inline]] constexpr bool is_zero() const {
    if (scale_ != detail::uncertain_scale) [[likely]]
      return ticks_ == 0;
    return call<detail::wide::compare>(*this, {}) == 0;
  }
  [[gnu::always_inline]] constexpr bool is_infinite() const noexcept { return scale_ == 0; }
  [[gnu::always_inline]] constexpr bool is_negative() const {
    if (!is_wide()) [[likely]]
      return ticks_ < 0;
    return call<detail::wide::less>(*this, {});
  }
  // False also for infinity and for an uncertain time.
  constexpr bool is_rational() const noexcept { return scale_ > 0 || scale_ == detail::wide_scale; }
  bool is_integer() const {
    return scale_ == 1 ||
           (!is_infinite() && scale_ != detail::irrational_scale && floor() == *this);
  }

  // The greatest integer that is not above this time; infinity for infinity.
  Time floor() const { return Time(detail::slow::floor(raw())); }

  // Empty unless the time is an integer that fits.
  constexpr std::optional<std::int64_t> to_integer() const {
    if (scale_ == 1) return ticks_;
    if (detail::is_symbolic(scale_)) return detail::slow::to_integer(raw());
    if (scale_ <= 0 || ticks_ % scale_ != 0) return std::nullopt;
    return ticks_ / scale_;
  }

  // Correctly rounded, so it is monotone and does not depend on the scale.
  [[gnu::always_inline]] double to_double() const { return rounded<false>(); }

  // Throws unless the duration holds this time exactly.
  template <class Duration>
  requires detail::TimeInteger<typename Duration::rep> Duration to_duration()
  const {
    using Rep = typename Duration::rep;
    // Counting from the middle of an unsigned 64-bit range brings all of it within to_integer.
    constexpr Rep origin = std::is_unsigned_v<Rep> && sizeof(Rep) == 8 ? Rep(1ULL << 63) : 0;
    const Time tick = Duration(1);
    const Time count = *this / tick;
    if (!count.is_integer() || count < std::numeric_limits<Rep>::min() ||
        count > std::numeric_limits<Rep>::max()) {
      throw TimeError("the time " + to_string() +
                      " does not fit exactly in a duration that counts ticks of " +
                      tick.to_string() + " s");
    }
    return Duration(static_cast<Rep>((count - origin).to_integer().value()) + origin);
  }

  // An integer, a terminating decimal, p/q in lowest terms, "inf", or a sum as 1+3*sqrt(2)/2.
  std::string to_string() const;
  friend std::ostream& operator<<(std::ostream& out, const Time& time);

  [[gnu::always_inline]] friend constexpr Time operator+(const Time& a, const Time& b) {
    std::int64_t ticks = 0;
    if (on_one_scale(a, b) && !__builtin_add_overflow(a.ticks_, b.ticks_, &ticks)) [[likely]] {
      return Time(Raw{ticks, a.scale_});
    }
    return Time(call<detail::slow::add>(a, b));
  }

  [[gnu::always_inline]] friend constexpr Time operator-(const Time& a, const Time& b) {
    std::int64_t ticks = 0;
    if (on_one_scale(a, b) && !__builtin_sub_overflow(a.ticks_, b.ticks_, &ticks)) [[likely]] {
      return Time(Raw{ticks, a.scale_});
    }
    return Time(call<detail::slow::subtract>(a, b));
  }

  [[gnu::always_inline]] friend constexpr Time operator-(const Time& a) {
    return Time(Raw{0, a.scale_ > 0 ? a.scale_ : 1}) - a;
  }

  [[gnu::always_inline]] friend constexpr Time operator*(const Time& a, const Time& b) {
    const std::int64_t scale = b.scale_ == 1 ? a.scale_ : a.scale_ == 1 ? b.scale_ : 0;
    std::int64_t ticks = 0;
    if (scale > 0 && !__builtin_mul_overflow(a.ticks_, b.ticks_, &ticks)) [[likely]] {
      return Time(Raw{ticks, scale});
    }
    return Time(call<detail::slow::multiply>(a, b));
  }

  [[gnu::always_inline]] friend constexpr Time operator/(const Time& a, const Time& b) {
    if (a.scale_ > 0 && b.scale_ == 1 && b.ticks_ > 0) [[likely]] {
      if (a.ticks_ % b.ticks_ == 0) return Time(Raw{a.ticks_ / b.ticks_, a.scale_});
      std::int64_t scale = 0;
      if (!__builtin_mul_overflow(a.scale_, b.ticks_, &scale) && scale > 0) [[likely]] {
        return Time(Raw{a.ticks_, scale});
      }
    }
    return Time(call<detail::slow::divide>(a, b));
  }

  // Floored: the result has the sign of `b`.
  [[gnu::always_inline]] friend constexpr Time operator%(const Time& a, const Time& b) {
    if (on_one_scale(a, b) && a.ticks_ >= 0 && b.ticks_ > 0) [[likely]] {
      return Time(Raw{a.ticks_ % b.ticks_, a.scale_});
    }
    return Time(call<detail::slow::modulo>(a, b));
  }

  [[gnu::always_inline]] constexpr Time& operator+=(const Time& b) { return *this = *this + b; }
  [[gnu::always_inline]] constexpr Time& operator-=(const Time& b) { return *this = *this - b; }
  [[gnu::always_inline]] constexpr Time& operator*=(const Time& b) { return *this = *this * b; }
  [[gnu::always_inline]] constexpr Time& operator/=(const Time& b) { return *this = *this / b; }
  [[gnu::always_inline]] constexpr Time& operator%=(const Time& b) { return *this = *this % b; }

  [[gnu::always_inline]] friend constexpr bool operator==(const Time& a, const Time& b) {
    if (ordered_by_ticks(a, b)) [[likely]]
      return a.ticks_ == b.ticks_;
    if ((a.scale_ | b.scale_) < 0) [[unlikely]]
      return call<detail::wide::equal>(a, b);
    return difference_sign(a, b) == 0;
  }

  [[gnu::always_inline]] friend constexpr bool operator<(const Time& a, const Time& b) {
    if (ordered_by_ticks(a, b)) [[likely]]
      return a.ticks_ < b.ticks_;
    if ((a.scale_ | b.scale_) < 0) [[unlikely]]
      return call<detail::wide::less>(a, b);
    return difference_sign(a, b) < 0;
  }

  [[gnu::always_inline]] friend constexpr bool operator>(const Time& a, const Time& b) {
    return b < a;
  }
  [[gnu::always_inline]] friend constexpr bool operator<=(const Time& a, const Time& b) {
    return !(b < a);
  }
  [[gnu::always_inline]] friend constexpr bool operator>=(const Time& a, const Time& b) {
    return !(a < b);
  }

  [[gnu::always_inline]] friend constexpr std::strong_ordering operator<=>(const Time& a,
                                                                           const Time& b) {
    if (ordered_by_ticks(a, b)) [[likely]]
      return a.ticks_ <=> b.ticks_;
    return difference_sign(a, b) <=> 0;
  }

  // For Boost.Serialization. Equal times give equal bytes: lowest terms, or text if wide.
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    Raw stored{0, detail::wide_scale};
    std::string text;
    if constexpr (Archive::is_saving::value) {
      if (is_wide()) {
        text = to_text();
      } else {
        stored = detail::slow::lowest_terms(raw());
      }
    }
    archive& stored.ticks;
    archive& stored.scale;
    if (stored.scale < 0) archive& text;
    if constexpr (!Archive::is_saving::value) {
      *this = stored.scale < 0 ? from_text(text) : stored.scale == 0 ? infinity() : Time(stored);
    }
  }

 private:
  friend struct detail::TimeAccess;

  [[gnu::always_inline]] constexpr explicit Time(Raw owned) noexcept
      : ticks_(owned.ticks), scale_(owned.scale) {}

  static Time from_text(std::string_view text);
  std::string to_text() const;

  [[gnu::always_inline]] constexpr Raw raw() const noexcept { return {ticks_, scale_}; }
  [[gnu::always_inline]] constexpr bool is_wide() const noexcept { return scale_ < 0; }

  template <auto Function>
  [[gnu::always_inline]] static auto call(const Time& a, const Time& b)
      -> decltype(Function({}, {})) {
    return detail::out_of_line<Function>(a.ticks_, a.scale_, b.ticks_, b.scale_);
  }

  template <bool IsKey>
  [[gnu::always_inline]] double rounded() const {
    constexpr std::uint64_t exact = std::uint64_t{1} << 53;
    if (static_cast<std::uint64_t>(scale_) - 1 < exact &&
        static_cast<std::uint64_t>(ticks_) + exact <= 2 * exact) [[likely]] {
      return static_cast<double>(ticks_) / static_cast<double>(scale_);
    }
    if (is_infinite() || (IsKey && scale_ == detail::uncertain_scale))
      return std::numeric_limits<double>::infinity();
    return detail::slow::to_double(raw());
  }

  // Hands over the reference, if there is one.
  [[gnu::always_inline]] constexpr Raw surrender() noexcept {
    const Raw value = raw();
    if (is_wide()) [[unlikely]] {
      ticks_ = 0;
      scale_ = 1;
    }
    return value;
  }

  [[gnu::always_inline]] static constexpr bool on_one_scale(const Time& a, const Time& b) {
    return __builtin_expect(a.scale_ == b.scale_, 1) && __builtin_expect(a.scale_ > 0, 1);
  }

  [[gnu::always_inline]] static constexpr bool ordered_by_ticks(const Time& a, const Time& b) {
    return __builtin_expect(a.scale_ == b.scale_, 1) && __builtin_expect(a.scale_ >= 0, 1);
  }

  // A number with the sign of a - b. Two multiplications are no more code than a call.
  [[gnu::always_inline]] static constexpr detail::Int128 difference_sign(const Time& a,
                                                                         const Time& b) {
    if ((a.scale_ | b.scale_) < 0) [[unlikely]]
      return call<detail::wide::compare>(a, b);
    return detail::Int128{a.ticks_} * b.scale_ - detail::Int128{b.ticks_} * a.scale_;
  }

  std::int64_t ticks_ = 0;
  std::int64_t scale_ = 1;
};

namespace detail {

// The representation of a Time, for the kernel. Ticks mean something only on a positive scale.
struct TimeAccess {
  static constexpr std::int64_t ticks(const Time& time) noexcept { return time.ticks_; }
  static constexpr std::int64_t scale(const Time& time) noexcept { return time.scale_; }

  // Unchecked: the scale is positive, or the pair is that of infinity.
  [[gnu::always_inline]] static constexpr Time scaled(std::int64_t ticks,
                                                      std::int64_t scale) noexcept {
    if (scale < 0) __builtin_unreachable();
    return Time(Raw{ticks, scale});
  }

  static Time lowest_terms(const Time& time) { return Time(slow::lowest_terms(time.raw())); }

  // Puts `time` on the scale of `like` if that is exact and fits. Its value never changes.
  [[gnu::always_inline]] static void match_scale(Time& time, const Time& like) noexcept {
    if (time.scale_ == like.scale_) [[likely]]
      return;
    const Raw matched = slow::rescale(time.raw(), like.scale_);
    time.ticks_ = matched.ticks;
    time.scale_ = matched.scale;
  }

  static constexpr bool is_irrational(const Time& time) { return time.scale_ == irrational_scale; }
  static constexpr bool is_uncertain(const Time& time) { return time.scale_ == uncertain_scale; }
  // As to_double, but uncertain times, which no event list orders, come last.
  [[gnu::always_inline]] static double to_key(const Time& time) { return time.rounded<true>(); }

  // As to_string, but exact for an uncertain time too; from_text reads it back, however long.
  static std::string to_text(const Time& time) { return time.to_text(); }
  static Time from_text(std::string_view text) { return Time::from_text(text); }

  static constexpr Time adopt(Raw owned) noexcept { return Time(owned); }
  static Time copy(Raw borrowed) noexcept {
    if (borrowed.scale < 0) wide::retain(borrowed.ticks);
    return Time(borrowed);
  }
  static constexpr Raw borrow(const Time& time) noexcept { return time.raw(); }
  static constexpr Raw surrender(Time time) noexcept { return time.surrender(); }
};

[[gnu::always_inline]] inline void match_scale(Time& time, const Time& like) noexcept {
  TimeAccess::match_scale(time, like);
}

}  // namespace detail

// Read from the literal's characters, so 0.1_s is exactly a tenth of a second.
inline namespace literals {

template <char... Chars>
constexpr Time operator""_fs() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, -15}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_ps() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, -12}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_ns() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, -9}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_us() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, -6}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_ms() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, -3}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_s() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{1, 0}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_min() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{60, 0}, Chars...>());
}

template <char... Chars>
constexpr Time operator""_h() {
  return detail::TimeAccess::adopt(detail::read_literal<detail::TimeUnit{3600, 0}, Chars...>());
}

}  // namespace literals
}  // namespace exadevs
