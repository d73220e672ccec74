#include "reference.hpp"

#include <bit>
#include <cmath>
#include <random>

namespace exadevs {
namespace {

constexpr int rounds = 3000;

struct Sample {
  Time time;
  Rational value;
};

class TimeProperty : public testing::Test {
 protected:
  int below(int bound) { return static_cast<int>(random_() % bound); }

  // Mostly where representations change: near powers of two and of ten, and the 64-bit limit.
  std::int64_t positive() {
    switch (below(6)) {
      case 0:
        return 1 + below(12);
      case 1:
        return INT64_MAX - below(3);
      case 2:
        return (std::int64_t{2} << below(62)) + below(3) - 1;
      case 3:
        return static_cast<std::int64_t>(pow(Integer(10), below(19)));
      case 4:
        return (std::int64_t{1} << 53) + below(5) - 2;
      default:
        return static_cast<std::int64_t>(random_() >> (1 + below(63))) | 1;
    }
  }

  Sample on_scale(std::int64_t scale) {
    const std::int64_t ticks = below(16) == 0  ? 0
                               : below(2) == 0 ? positive()
                                               : -positive() - below(2);
    return {Time::ratio(ticks, scale), fraction(ticks, scale)};
  }

  Sample scaled() { return on_scale(below(4) == 0 ? 1 : positive()); }

  // Its parts lie on either side of the 64 and the 126 bits where such a time changes its form.
  Sample long_decimal() {
    const Integer bottom = pow(Integer(5), below(58)) << below(below(2) == 0 ? 20 : 130);
    const Integer top = Integer(positive()) * positive() * (below(7) - 3) + below(3);
    const Rational value = fraction(top, bottom);
    return {Time::parse(value.str()), value};
  }

  Sample any() {
    if (below(4) == 0) return long_decimal();
    if (below(4) != 0) return scaled();
    const Rational value = scaled().value * scaled().value + scaled().value;
    return {Time::parse(value.str()), value};
  }

  // Often on the same scale, equal, or a hair away, which independent draws would rarely be.
  Sample partner(const Sample& a) {
    switch (below(7)) {
      case 3:
        return long_decimal();
      case 0:
      case 1:
        return TimeAccess::scale(a.time) > 0 ? on_scale(TimeAccess::scale(a.time)) : a;
      case 2: {
        const Rational value = a.value + (below(3) - 1) * power_of_two(-below(140));
        return {Time::parse(value.str()), value};
      }
      default:
        return any();
    }
  }

  std::mt19937_64 random_{2015};
};

TEST_F(TimeProperty, ArithmeticAgreesWithRationals) {
  for (int round = 0; round < rounds; ++round) {
    const Sample a = any();
    const Sample b = partner(a);
    SCOPED_TRACE(a.value.str() + " and " + b.value.str());
    ASSERT_EQ(exact(a.time + b.time), a.value + b.value);
    ASSERT_EQ(exact(a.time - b.time), a.value - b.value);
    ASSERT_EQ(exact(a.time * b.time), a.value * b.value);
    ASSERT_EQ(exact(-a.time), -a.value);
    ASSERT_EQ(exact(a.time.floor()), floor_of(a.value));
    if (b.value == 0) continue;
    ASSERT_EQ(exact(a.time / b.time), a.value / b.value);
    ASSERT_EQ(exact(a.time % b.time), a.value - floor_of(a.value / b.value) * b.value);

    Time undone = a.time;
    undone += b.time;
    undone *= b.time;
    undone /= b.time;
    undone -= b.time;
    ASSERT_EQ(exact(undone), a.value);
  }
}

TEST_F(TimeProperty, OrderAndQueriesAgreeWithRationals) {
  for (int round = 0; round < rounds; ++round) {
    const Sample a = any();
    const Sample b = partner(a);
    SCOPED_TRACE(a.value.str() + " and " + b.value.str());
    const int sign = (a.value - b.value).sign();
    ASSERT_TRUE((a.time <=> b.time) == (sign <=> 0));
    ASSERT_EQ(a.time == b.time, sign == 0);
    ASSERT_EQ(a.time < b.time, sign < 0);
    ASSERT_EQ(a.time <= b.time, sign <= 0);
    ASSERT_EQ(a.time > b.time, sign > 0);
    ASSERT_EQ(a.time >= b.time, sign >= 0);
    ASSERT_LT(a.time, Time::infinity());
    ASSERT_EQ(a.time.is_zero(), a.value == 0);
    ASSERT_EQ(a.time.is_negative(), a.value < 0);
    ASSERT_EQ(a.time.is_integer(), denominator(a.value) == 1);
    const auto integer = a.time.to_integer();
    ASSERT_EQ(integer.has_value(), denominator(a.value) == 1 && fits(numerator(a.value)));
    ASSERT_TRUE(!integer || *integer == a.value);
  }
}

TEST_F(TimeProperty, ChangingScaleKeepsTheValue) {
  for (int round = 0; round < rounds; ++round) {
    const Sample a = any();
    const Time like = below(16) == 0 ? Time::infinity() : any().time;
    const Time lowest = TimeAccess::lowest_terms(a.time);
    ASSERT_EQ(exact(lowest), a.value);
    ASSERT_TRUE(TimeAccess::scale(lowest) < 0 || TimeAccess::scale(lowest) == denominator(a.value));

    Time matched = a.time;
    detail::match_scale(matched, like);
    const Rational ticks = a.value * TimeAccess::scale(like);
    const bool possible =
        TimeAccess::scale(like) > 0 && denominator(ticks) == 1 && fits(numerator(ticks));
    ASSERT_EQ(exact(matched), a.value);
    ASSERT_EQ(TimeAccess::scale(matched), TimeAccess::scale(possible ? like : a.time));
  }
}

TEST_F(TimeProperty, TextReadsBackAndDependsOnlyOnTheValue) {
  for (int round = 0; round < rounds; ++round) {
    const Sample a = any();
    const std::string text = a.time.to_string();
    ASSERT_EQ(exact(Time::parse(text)), a.value) << text;
    if (pow(Integer(10), 200) % denominator(a.value) != 0) {
      ASSERT_EQ(text, a.value.str());
    } else {
      ASSERT_EQ(text.find('/'), std::string::npos) << text;
      ASSERT_EQ(text.find('.') == std::string::npos, denominator(a.value) == 1) << text;
      ASSERT_TRUE(denominator(a.value) == 1 || text.back() != '0') << text;
    }
  }
}

// No neighbouring double is nearer, and one that is as near has an odd significand.
void expect_correctly_rounded(const Time& time, const Rational& value) {
  const double rounded = time.to_double();
  const Rational error = abs(exact(rounded) - value);
  for (const double direction : {-HUGE_VAL, HUGE_VAL}) {
    const Rational other = abs(exact(std::nextafter(rounded, direction)) - value);
    const bool even = std::bit_cast<std::uint64_t>(rounded) % 2 == 0;
    EXPECT_TRUE(error < other || (error == other && even)) << value << " gave " << rounded;
  }
}

TEST_F(TimeProperty, ToDoubleIsCorrectlyRounded) {
  for (int round = 0; round < rounds; ++round) {
    const Sample a = any();
    expect_correctly_rounded(a.time, a.value);
  }
}

TEST_F(TimeProperty, ToDoubleIsRightAtAndBesideTies) {
  for (int round = 0; round < rounds / 4; ++round) {
    const int exponent = below(4) != 0   ? below(80) - 64
                         : below(2) == 0 ? below(2000) - 1100
                                         : -1074 - below(53);
    const double low = std::ldexp(static_cast<double>((random_() >> 11) | 1ULL << 52), exponent);
    const Rational gap = exact(std::nextafter(low, HUGE_VAL)) - exact(low);
    const Rational value =
        exact(low) + gap / 2 + gap * (below(3) - 1) / Rational(3 * (Integer(1) << below(20)));
    expect_correctly_rounded(Time::parse(value.str()), value);
  }
}

// One quotient in 2,048 looks like a tie to a division in 64 bits.
TEST_F(TimeProperty, LongTicksAreNotRoundedTwice) {
  for (int round = 0; round < 20'000; ++round) {
    const auto ticks = static_cast<std::int64_t>(random_() >> 1);
    const auto scale = static_cast<std::int64_t>(random_() >> 34) + 1;
    expect_correctly_rounded(Time::ratio(ticks, scale), Rational(ticks, scale));
  }
}

TEST_F(TimeProperty, NearestIsTheNearestMultiple) {
  for (int round = 0; round < 2 * rounds; ++round) {
    const Sample step = any();
    if (step.value <= 0) continue;
    // Half the draws aim at a tie, where floating-point division alone would go wrong.
    const double offset = below(2) == 0 ? 0.5 : below(1000) / 1000.0;
    double seconds = (static_cast<double>(random_() >> below(64)) + offset) * step.time.to_double();
    if (below(8) == 0) seconds = std::ldexp(offset, below(2000) - 1070);
    if (below(4) == 0) seconds = -seconds;

    const Rational count = exact(Time::nearest(seconds, step.time)) / step.value;
    const Rational twice_error = 2 * abs(count - exact(seconds) / step.value);
    SCOPED_TRACE(exact(seconds).str() + " at " + step.value.str());
    ASSERT_EQ(denominator(count), 1);
    ASSERT_TRUE(twice_error < 1 || (twice_error == 1 && numerator(count) % 2 == 0));
  }
}

}  // namespace
}  // namespace exadevs
