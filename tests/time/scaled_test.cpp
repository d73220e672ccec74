#include <exadevs/time/scaled.hpp>

#include "reference.hpp"

#include <random>

namespace exadevs {
namespace {

static_assert(sizeof(Rsfp<>) == 16 && sizeof(Mbfp<>) == 16);
static_assert(!std::is_constructible_v<Rsfp<>, double> &&
              !std::is_constructible_v<Mbfp<>, double, MbfpScale>);

Rational worth(RsfpScale scale) {
  return fraction(scale.numerator, scale.denominator) * power_of_two(scale.exponent);
}

Rational worth(MbfpScale scale) {
  const Integer power = pow(Integer(scale.base), std::abs(scale.exponent));
  return scale.exponent < 0 ? fraction(1, power) : Rational(power);
}

template <class Scale, class Agreement>
Rational worth(Scaled<Scale, Agreement> time) {
  return time.magnitude() * worth(time.scale());
}

class ScaledProperty : public testing::Test {
 protected:
  std::int64_t below(std::uint64_t bound) { return static_cast<std::int64_t>(random_() % bound); }
  std::int64_t one_of(std::initializer_list<std::int64_t> values) {
    return values.begin()[below(values.size())];
  }

  std::int64_t magnitude() {
    const auto any = static_cast<std::int64_t>(random_()) >> below(64);
    return one_of({below(20) - 10, any, any, INT64_MAX - below(3), INT64_MIN + below(3),
                   (std::int64_t{1} << below(63)) + below(3) - 1});
  }

  RsfpScale scale(RsfpScale /*kind*/) {
    return {one_of({1, 1, 1, 60, 65521, 1 + below(65535)}),
            one_of({1, 3, 125, 1000, 1'953'125, 4'294'967'291, 1 + below(UINT32_MAX)}),
            one_of({0, 0, below(20) - 10, below(2400) - 1200})};
  }

  MbfpScale scale(MbfpScale /*kind*/) {
    const std::int64_t base = one_of({2, 3, 10, 10, 12, 60, 65521, 65537, 4'294'967'291});
    const std::int64_t exponent = one_of({0, -1, below(12) - 9, below(60) - 40});
    return {base, base > 65535 ? -std::abs(exponent) : exponent};
  }

  /// Gives how many sums and differences had a result, of twice `count`.
  template <class T, class Draw>
  int check_arithmetic(int count, Draw draw, bool (*must_fit)(const Rational&)) {
    int results = 0;
    for (int round = 0; round < count && !HasFailure(); ++round) {
      const T a = draw(nullptr);
      const T b = draw(&a);
      const Rational x = worth(a);
      const Rational y = worth(b);
      SCOPED_TRACE(x.str() + " and " + y.str());
      EXPECT_EQ(a == b, x == y);
      EXPECT_EQ(a < b, x < y);
      EXPECT_EQ(exact(a.to_time()), x);
      EXPECT_EQ(a.to_double(), a.to_time().to_double());
      EXPECT_EQ(worth(a.on_scale_of(b)), x);
      // Whatever form a value has, the type finds one for it from the value alone.
      EXPECT_EQ(T(a.to_time()), a);
      const auto check = [&](auto operation, const Rational& truth) {
        try {
          EXPECT_EQ(worth(operation()), truth);
          return 1;
        } catch (const TimeError& error) {
          EXPECT_FALSE(must_fit(truth)) << error.what();
          return 0;
        }
      };
      results += check([&] { return a + b; }, x + y) + check([&] { return a - b; }, x - y);
      const std::int64_t factor = one_of({-1, 3, 1000});
      check([&] { return a * factor; }, x * factor);
    }
    return results;
  }

  template <class Scale, class Agreement>
  void check_free_scales(int count) {
    using T = Scaled<Scale, Agreement>;
    const auto draw = [this](const T* like) {
      return T(magnitude(), like != nullptr && below(3) == 0 ? like->scale() : scale(Scale()));
    };
    const int results = check_arithmetic<T>(count, draw, [](const Rational& value) {
      return fits(numerator(value)) && denominator(value) <= UINT32_MAX;
    });
    EXPECT_GT(results, count / 2);
    EXPECT_LT(results, 2 * count);
  }

  /// The agreed scale is a thirtieth.
  template <class T, class Scale>
  void check_fixed_scale(Scale thirtieth, Scale tenth) {
    const auto draw = [&](const T* /*like*/) {
      return below(2) == 0 ? T(magnitude(), thirtieth) : T(magnitude() / 3, tenth);
    };
    const int results = check_arithmetic<T>(
        200, draw, [](const Rational& value) { return fits(numerator(Rational(value * 30))); });
    EXPECT_LT(results, 400);
    EXPECT_EQ(T(0.1_s).magnitude(), 3);
    EXPECT_EQ((T(2) + T(Time::ratio(1, 3))).magnitude(), 70);
    EXPECT_THAT(error_of([] { return T(Time::ratio(1, 7)); }),
                testing::ContainsRegex("1/7 is not a multiple of the agreed ..FP scale, 1/30"));
    EXPECT_THAT(error_of([&] { return T(INT64_MAX, thirtieth) + T(1); }), HasSubstr("64 bits"));
  }

 private:
  std::mt19937_64 random_{7};
};

TEST_F(ScaledProperty, LocalRsfp) { check_free_scales<RsfpScale, agreement::Local>(500); }
TEST_F(ScaledProperty, LocalMbfp) { check_free_scales<MbfpScale, agreement::Local>(200); }
TEST_F(ScaledProperty, GlobalRsfp) { check_free_scales<RsfpScale, agreement::Global<>>(200); }
TEST_F(ScaledProperty, GlobalMbfp) { check_free_scales<MbfpScale, agreement::Global<>>(100); }

TEST_F(ScaledProperty, Static) {
  check_fixed_scale<Rsfp<agreement::Static<RsfpScale(1, 10), RsfpScale(1, 3)>>, RsfpScale>({1, 30},
                                                                                           {1, 10});
  check_fixed_scale<Mbfp<agreement::Static<MbfpScale(10, -1), MbfpScale(3, -1)>>, MbfpScale>(
      {30, -1}, {10, -1});
}

TEST_F(ScaledProperty, AtInitialization) {
  using R = Rsfp<agreement::AtInitialization<>>;
  using M = Mbfp<agreement::AtInitialization<>>;
  const std::pair early{R(0.1_s), R(Time::ratio(1, 3))};
  const std::pair others{M(0.1_s), M(Time::ratio(1, 3))};
  EXPECT_THAT(error_of([] { return R(1, {1, 4'294'967'291}); }), HasSubstr("no common one"));
  EXPECT_EQ(worth(R::settle()), fraction(1, 30));
  EXPECT_EQ(worth(M::settle()), fraction(1, 30));
  EXPECT_EQ((early.first + early.second).magnitude(), 13);
  EXPECT_EQ((others.first + others.second).magnitude(), 13);
  check_fixed_scale<R, RsfpScale>({1, 30}, {1, 10});
  check_fixed_scale<M, MbfpScale>({30, -1}, {10, -1});
}

TEST(Scaled, GlobalAgreementReachesTimesThatNeverMeetAndLocalDoesNot) {
  using Global = Rsfp<agreement::Global<struct Own>>;
  EXPECT_EQ(Global(Time::ratio(1, 3)).magnitude(), 1);
  EXPECT_EQ(Global(Time::ratio(1, 7)).magnitude(), 3);
  EXPECT_EQ(Global(2).magnitude(), 42);
  EXPECT_EQ(Rsfp<>(Time::ratio(1, 7)).magnitude(), 1);
  EXPECT_EQ((Rsfp<>(Time::ratio(1, 7)) + 2).magnitude(), 15);
}

TEST(Scaled, HoldsTheExamplesOfTheThesis) {
  const Rsfp<> nanoseconds(3_ns);
  EXPECT_EQ(nanoseconds.magnitude(), 3);
  EXPECT_EQ(nanoseconds.scale().denominator, 1'953'125U);
  EXPECT_EQ(nanoseconds.scale().exponent, -9);
  EXPECT_EQ(worth(Rsfp<>(1, {1, 10, 128})), power_of_two(128) / 10);

  const Mbfp<> sum = Mbfp<>(2, {3, -2}) + Mbfp<>(4, {4, 2});
  EXPECT_EQ(sum, Mbfp<>(9248, {12, -2}));
  EXPECT_EQ(worth(MbfpScale::common({3, -2}, {4, 2}).value()), fraction(1, 144));
  EXPECT_EQ(Mbfp<>(Rsfp<>(1000, {3, 3125, 5}).to_time()), Mbfp<>(3072, {10, -2}));
  EXPECT_EQ(Mbfp<>(1_ns).scale().base, 10U);

  // Each holds numbers that the other does not.
  EXPECT_THAT(error_of([] {
                return Rsfp<>(Mbfp<>(1, {3, -70}).to_time());
              }),
              HasSubstr("no exact form in RSFP"));
  EXPECT_THAT(error_of([] {
                return Mbfp<>(Rsfp<>(1, {1, 5, 1000}).to_time());
              }),
              HasSubstr("no exact form in MBFP"));
  EXPECT_THAT(error_of([] { return Rsfp<>(Time::pi()); }), HasSubstr("pi has no exact form"));
}

TEST(Scaled, BalancesAMagnitudeThatOverflows) {
  const Rsfp<> most = INT64_MAX;
  EXPECT_EQ((most + 1).scale().exponent, 63);
  EXPECT_EQ((most + 2).scale().numerator, 3);
  EXPECT_EQ((Rsfp<>(INT64_MAX, {1, 3}) + Rsfp<>(2, {1, 3})).scale().denominator, 1U);
  // 2^63 + 29 is prime.
  EXPECT_THROW(most + 30, TimeError);
  EXPECT_EQ((Mbfp<>(INT64_MAX) + 2).scale().base, 3U);
  EXPECT_THROW(Mbfp<>(INT64_MAX) + 30, TimeError);
}

TEST(Scaled, ComparesWhereNoAgreementExists) {
  EXPECT_LT(Rsfp<>(INT64_MAX, {65535, 1, -32768}), Rsfp<>(1, {1, UINT32_MAX, 32767}));
  EXPECT_EQ(Rsfp<>(INT64_MIN, {1, 3, 32700}), Rsfp<>(-1, {2, 6, 32763}));
  EXPECT_LT(Mbfp<>(1, {3, -2000}), Mbfp<>(1, {2, -3169}));
  EXPECT_GT(Mbfp<>(1, {3, -2000}), Mbfp<>(1, {2, -3170}));
  EXPECT_EQ(Mbfp<>(1, {9, -1000}), Mbfp<>(1, {3, -2000}));
}

template <class T>
void check_infinity_and_rounding() {
  const T never = T::infinity();
  EXPECT_EQ(never + never, never);
  EXPECT_EQ(never - 1, T(Time::infinity()));
  EXPECT_EQ(never.to_double(), std::numeric_limits<double>::infinity());
  EXPECT_LT(T(INT64_MAX), never);
  EXPECT_THROW(never - never, TimeError);
  EXPECT_THROW(-never, TimeError);
  for (const double seconds : {0.1234, 0.0005, 0.0625, -7.77, 1e14})
    EXPECT_EQ(T::nearest(seconds, T(1_ms)).to_time(), Time::nearest(seconds, 1_ms));
}

TEST(Scaled, TreatsInfinityAndRoundingAsTimeDoes) {
  check_infinity_and_rounding<Rsfp<>>();
  check_infinity_and_rounding<Mbfp<>>();
  EXPECT_THAT(error_of([] { return RsfpScale(1, 0); }), HasSubstr("denominator must be from 1"));
  EXPECT_THAT(error_of([] { return MbfpScale(2, 40000); }), HasSubstr("to 32767"));
}

}  // namespace
}  // namespace exadevs
