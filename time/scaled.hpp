#pragma once

#include <exadevs/time/agreement.hpp>

#include <compare>
#include <ostream>
#include <string>

namespace exadevs {
namespace detail {

/// The out-of-line halves of Scaled's operations, for either scale and any agreement.
template <class Scale>
struct ScaledMath {
  using Value = OnScale<Scale>;
  using Agree = Terms<Scale> (*)(Scale, Scale);

  static constexpr bool is_infinite(Value a) { return divisor_of(a.scale) == 0; }
  /// Its magnitude is 1, and all infinities have one scale.
  static constexpr Value infinity() {
    Value value{1, {}};
    divisor_of(value.scale) = 0;
    return value;
  }

  static Value make(Value wanted, Agree agree);
  static Value from_time(const Time& time, Agree agree);
  static Time to_time(Value a);
  static double to_double(Value a);
  static Value add(Value a, Value b, int sign_of_b, Agree agree);
  static Value multiply(Value a, std::int64_t factor, Agree agree);
  static Value nearest(double seconds, Value resolution, Agree agree);
  static int compare(Value a, Value b);
  /// `a` on `scale` if it fits there, or else as it is.
  static Value rescale(Value a, Scale scale);
};

}  // namespace detail

/// A 64-bit magnitude times a scale, in seconds, or positive infinity: Vicino's RSFP and MBFP.
/// A result is exact or throws TimeError, and comparisons always answer.
template <class Scale, class Agreement>
class Scaled {
  static_assert(std::is_empty_v<Agreement>, "the agreement is one of those in agreement.hpp");
  using Math = detail::ScaledMath<Scale>;
  using Value = typename Math::Value;
  static constexpr typename Math::Agree agree = &Agreement::template terms<Scale>;

 public:
  constexpr Scaled() = default;
  Scaled(std::int64_t magnitude, Scale scale) : value_(Math::make({magnitude, scale}, agree)) {}
  explicit Scaled(const Time& time) : value_(Math::from_time(time, agree)) {}

  template <detail::TimeInteger Integer>
  Scaled(Integer seconds) : Scaled(Time(seconds)) {}

  template <std::floating_point Float>
  Scaled(Float, Scale = {}) = delete;

  static constexpr Scaled infinity() { return Scaled(Math::infinity()); }

  /// As Time::nearest.
  [[gnu::always_inline]] static Scaled nearest(double seconds, Scaled resolution) {
    std::int64_t count = 0;
    double step = 0;
    if (detail::quick_double(resolution.magnitude(), resolution.scale(), step) && step > 0 &&
        detail::round_clear_of_tie(seconds / step, count)) [[likely]] {
      return resolution * count;
    }
    return Scaled(Math::nearest(seconds, resolution.value_, agree));
  }

  /// Ends the declaring of scales under agreement::AtInitialization, and gives the common one.
  static Scale settle() { return Agreement::template settle<Scale>(); }

  constexpr std::int64_t magnitude() const { return value_.magnitude; }
  constexpr Scale scale() const { return value_.scale; }

  constexpr bool is_zero() const { return magnitude() == 0; }
  constexpr bool is_negative() const { return magnitude() < 0; }
  constexpr bool is_infinite() const { return Math::is_infinite(value_); }

  Time to_time() const { return Math::to_time(value_); }
  std::string to_string() const { return to_time().to_string(); }
  friend std::ostream& operator<<(std::ostream& out, Scaled time) { return out << time.to_time(); }

  /// Correctly rounded.
  [[gnu::always_inline]] double to_double() const {
    double value = 0;
    return detail::quick_double(magnitude(), scale(), value) ? value : Math::to_double(value_);
  }

  /// The same time, on the scale of `like` if it fits there.
  [[gnu::always_inline]] Scaled on_scale_of(Scaled like) const {
    return on_one_scale(*this, like) ? *this : Scaled(Math::rescale(value_, like.scale()));
  }

  [[gnu::always_inline]] friend Scaled operator+(Scaled a, Scaled b) {
    std::int64_t sum = 0;
    if (on_one_scale(a, b) && !a.is_infinite() &&
        !__builtin_add_overflow(a.magnitude(), b.magnitude(), &sum)) [[likely]] {
      return Scaled(Value{sum, a.scale()});
    }
    return Scaled(Math::add(a.value_, b.value_, 1, agree));
  }

  [[gnu::always_inline]] friend Scaled operator-(Scaled a, Scaled b) {
    std::int64_t difference = 0;
    if (on_one_scale(a, b) && !a.is_infinite() &&
        !__builtin_sub_overflow(a.magnitude(), b.magnitude(), &difference)) [[likely]] {
      return Scaled(Value{difference, a.scale()});
    }
    return Scaled(Math::add(a.value_, b.value_, -1, agree));
  }

  [[gnu::always_inline]] friend Scaled operator*(Scaled a, std::signed_integral auto factor) {
    std::int64_t product = 0;
    if (!a.is_infinite() && !__builtin_mul_overflow(a.magnitude(), factor, &product)) [[likely]]
      return Scaled(Value{product, a.scale()});
    return Scaled(Math::multiply(a.value_, factor, agree));
  }

  friend Scaled operator*(std::signed_integral auto factor, Scaled a) { return a * factor; }
  friend Scaled operator-(Scaled a) { return a * -1; }
  Scaled& operator+=(Scaled b) { return *this = *this + b; }
  Scaled& operator-=(Scaled b) { return *this = *this - b; }

  [[gnu::always_inline]] friend bool operator==(Scaled a, Scaled b) {
    return on_one_scale(a, b) ? a.magnitude() == b.magnitude()
                              : Math::compare(a.value_, b.value_) == 0;
  }

  [[gnu::always_inline]] friend std::strong_ordering operator<=>(Scaled a, Scaled b) {
    return on_one_scale(a, b) ? a.magnitude() <=> b.magnitude()
                              : Math::compare(a.value_, b.value_) <=> 0;
  }

  /// For Boost.Serialization. Equal times give equal bytes.
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    Time time = to_time();
    archive& time;
    if constexpr (!Archive::is_saving::value) *this = Scaled(time);
  }

 private:
  constexpr explicit Scaled(Value value) : value_(value) {}

  [[gnu::always_inline]] static bool on_one_scale(Scaled a, Scaled b) {
    return __builtin_expect(detail::same_scale(a.scale(), b.scale()), 1);
  }

  Value value_{0, {}};
};

/// Rational-scaled floating point: magnitude * quantum * 2^exponent.
template <class Agreement = agreement::Local>
using Rsfp = Scaled<RsfpScale, Agreement>;

/// Multi-base floating point: magnitude * base^exponent.
template <class Agreement = agreement::Local>
using Mbfp = Scaled<MbfpScale, Agreement>;

}  // namespace exadevs
