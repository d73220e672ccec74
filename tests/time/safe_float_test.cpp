#include <exadevs/time/safe_math.hpp>

#include "reference.hpp"
#include "safe_float_optimized.hpp"

#include <random>
#include <sstream>

namespace exadevs {
namespace {

using Safe = SafeFloat<double>;
using Limits = std::numeric_limits<double>;

template <class Action>
Check check_failed_by(Action action) {
  try {
    action();
  } catch (const SafeFloatError& error) {
    return error.check();
  }
  return Check::none;
}

template <class F>
Rational exact_float(F value) {
  int exponent = 0;
  const auto size =
      static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(value), &exponent), 64));
  return (value < 0 ? -1 : 1) * Rational(size) * power_of_two(exponent - 64);
}

template <class Number>
Number operate(const Number& a, char sign, const Number& b) {
  return sign == '+' ? a + b : sign == '-' ? a - b : sign == '*' ? a * b : a / b;
}

/// Few bits make exact results common, and the exponents crowd at both ends of the range.
template <class F>
void compare_with_rationals(int count) {
  using Range = std::numeric_limits<F>;
  std::mt19937_64 random(11);
  const auto draw = [&](int near) {
    const int bits = 1 + static_cast<int>(random() % (random() % 2 == 0 ? 4 : Range::digits));
    const auto significand = static_cast<F>(random() >> (64 - bits) | 1);
    const int exponent = near - bits - static_cast<int>(random() % (Range::digits + 8));
    return std::ldexp(random() % 2 == 0 ? significand : -significand, exponent);
  };
  const std::array<int, 5> regions{Range::max_exponent, Range::min_exponent + 8, 20,
                                   Range::max_exponent / 2 + 20, Range::min_exponent / 2 + 20};
  std::map<Check, int> seen;
  for (int round = 0; round < count; ++round) {
    const int operation = round % 4;
    const char sign = "+-*/"[operation];
    const int region = regions.at(random() % regions.size());
    const F a = draw(region);
    const F b = draw(random() % 2 == 0 ? region : 4);
    if (b == 0) continue;
    const F result = operate(a, sign, b);
    const Rational truth = operate(exact_float(a), sign, exact_float(b));
    const Check group = std::isinf(result)                              ? Check::overflow
                        : truth != 0 && std::abs(result) < Range::min() ? Check::underflow
                        : exact_float(result) != truth                  ? Check::inexact
                                                                        : Check::none;
    ++seen[group];
    ASSERT_EQ(optimized::outcome(a, sign, b), group & static_cast<Check>(0x1111 << operation))
        << std::hexfloat << a << sign << b;
    // Where it underflows too, only this check alone shows whether rounding is seen.
    using Rounding = SafeFloat<F, Check::inexact>;
    ASSERT_EQ(check_failed_by([&] { operate<Rounding>(a, sign, b); }) != Check::none,
              std::isinf(result) || exact_float(result) != truth)
        << std::hexfloat << a << sign << b;
  }
  EXPECT_EQ(seen.size(), 4U);
}

TEST(SafeFloat, FindsWhatRationalsFindWhenOptimized) {
  compare_with_rationals<float>(4000);
  compare_with_rationals<double>(2000);
  compare_with_rationals<long double>(200);
}

TEST(SafeFloat, SurvivesConstantFoldingAndLoops) {
  EXPECT_THAT(optimized::folded_outcomes(),
              testing::ElementsAre(Check::addition_inexact, Check::division_inexact,
                                   Check::multiplication_overflow, Check::none));
  EXPECT_EQ(optimized::exact_steps(0, 0.1, 100), 2);
  EXPECT_EQ(optimized::exact_steps(0x1p53 - 7, 1, 100), 7);
  EXPECT_EQ(optimized::exact_steps(0, 0.125, 100), 100);
}

/// The check alone catches the case, and a type with every other check does not name it.
template <Check Wanted>
void expect_caught(double a, char sign, double b) {
  EXPECT_EQ(check_failed_by([&] { operate<SafeFloat<double, Wanted>>(a, sign, b); }), Wanted);
  EXPECT_NE(check_failed_by([&] { operate<SafeFloat<double, ~Wanted>>(a, sign, b); }), Wanted);
}

TEST(SafeFloat, HasEachArithmeticCheckOnItsOwn) {
  const double max = Limits::max();
  const double min = Limits::min();
  const double infinite = Limits::infinity();
  expect_caught<Check::addition_overflow>(max, '+', max);
  expect_caught<Check::subtraction_overflow>(-max, '-', max);
  expect_caught<Check::multiplication_overflow>(max, '*', max);
  expect_caught<Check::division_overflow>(max, '/', min);
  expect_caught<Check::addition_inexact>(-max, '+', min);
  expect_caught<Check::subtraction_inexact>(max, '-', -max);
  expect_caught<Check::multiplication_inexact>(0x1p54 - 2, '*', 0x1p53 - 1);
  expect_caught<Check::division_inexact>(1, '/', 3);
  expect_caught<Check::addition_underflow>(1.5 * min, '+', -min);
  expect_caught<Check::subtraction_underflow>(1.5 * min, '-', min);
  expect_caught<Check::multiplication_underflow>(min, '*', 0.5);
  expect_caught<Check::division_underflow>(min, '/', max);
  expect_caught<Check::division_by_zero>(1, '/', 0);
  expect_caught<Check::addition_invalid>(infinite, '+', -infinite);
  expect_caught<Check::subtraction_invalid>(infinite, '-', infinite);
  expect_caught<Check::multiplication_invalid>(infinite, '*', 0);
  expect_caught<Check::division_invalid>(infinite, '/', infinite);
  EXPECT_EQ(Safe(infinite) + 1, infinite);
  EXPECT_EQ(1 / Safe(infinite), 0);
  EXPECT_EQ(error_of([] { return Safe(0.1) + 0.2; }),
            "inexact rounding: 0.1 + 0.2 gives 0.30000000000000004");
}

TEST(SafeFloat, ChecksMathematicalFunctions) {
  const auto failure = [](auto function, double x) {
    return check_failed_by([&] { function(Safe(x)); });
  };
  EXPECT_EQ(failure(atanh<Safe>, 2), Check::math_domain);
  EXPECT_EQ(failure(sqrt<Safe>, -1), Check::math_domain);
  EXPECT_EQ(failure(tgamma<Safe>, -2), Check::math_domain);
  EXPECT_EQ(failure(atanh<Safe>, 1), Check::math_pole);
  EXPECT_EQ(failure(log<Safe>, 0), Check::math_pole);
  EXPECT_EQ(failure(lgamma<Safe>, -2), Check::math_pole);
  EXPECT_EQ(failure(exp<Safe>, 1000), Check::math_range);
  EXPECT_EQ(failure(exp<Safe>, -1000), Check::math_range);
  EXPECT_EQ(failure(exp<Safe>, -Limits::infinity()), Check::none);
  EXPECT_EQ(failure(log<Safe>, 1), Check::none);
  EXPECT_EQ(failure(atanh<Safe>, std::nextafter(1.0, 0)), Check::none);
  EXPECT_EQ(error_of([] { return pow(Safe(0), -1); }), "pole error: pow(0, -1) gives inf");
  EXPECT_EQ(error_of([] { return pow(10, Safe(400)); }), "range error: pow(10, 400) gives inf");
  EXPECT_EQ(sqrt(Safe(2)), std::sqrt(2.0));
  EXPECT_TRUE(isnan(sqrt(SafeFloat<double, ~Check::math_domain>(-1))));
}

TEST(SafeFloat, ChecksInput) {
  const auto failure = [](const char* text) {
    return check_failed_by([text] {
      Safe number;
      std::istringstream(text) >> number;
    });
  };
  EXPECT_EQ(failure(" NaN"), Check::input_nan);
  EXPECT_EQ(failure("-Infinity"), Check::input_infinity);
  std::istringstream in("-1.5e1,inf x");
  SafeFloat<double, Check::input_nan> first;
  SafeFloat<double, Check::input_nan> second;
  char comma = 0;
  EXPECT_TRUE(in >> first >> comma >> second);
  EXPECT_EQ(first, -15);
  EXPECT_EQ(second, Limits::infinity());
  EXPECT_FALSE(in >> first);
}

TEST(SafeFloat, ChecksConversions) {
  const auto narrows = [](auto action) { return check_failed_by(action) == Check::narrowing; };
  EXPECT_TRUE(narrows([] { return SafeFloat<float>((1 << 24) + 1); }));
  EXPECT_TRUE(narrows([] { return Safe(INT64_MAX); }));
  EXPECT_TRUE(narrows([] { return Safe(UINT64_MAX); }));
  EXPECT_TRUE(narrows([] { return SafeFloat<float>(Safe(0.1)); }));
  EXPECT_TRUE(narrows([] { return static_cast<float>(Safe(Limits::max())); }));
  EXPECT_TRUE(narrows([] { return static_cast<std::int64_t>(Safe(0x1p63)); }));
  EXPECT_TRUE(narrows([] { return static_cast<unsigned>(Safe(-1)); }));
  EXPECT_TRUE(narrows([] { return static_cast<int>(Safe(Limits::quiet_NaN())); }));
  EXPECT_EQ(static_cast<std::int64_t>(Safe(INT64_MIN)), INT64_MIN);
  EXPECT_EQ(static_cast<unsigned>(Safe(-0.5)), 0U);
  EXPECT_EQ(check_failed_by([] { return Safe(Limits::denorm_min()); }), Check::subnormal);
  EXPECT_LT(Safe(0x1p53), (std::int64_t{1} << 53) + 1);
}

template <Cast Casts>
using Casting = SafeFloat<double, Check::all, on_fail::Throw, Casts>;
static_assert(!std::is_constructible_v<Casting<Cast::none>, double> &&
              !std::is_constructible_v<Casting<Cast::none>, Safe> &&
              !std::is_constructible_v<Casting<Cast::from_wrapped>, int> &&
              !std::is_constructible_v<Casting<Cast::from_wrapped>, float> &&
              std::is_convertible_v<int, Casting<Cast::from_integer>> &&
              std::is_convertible_v<Casting<Cast::to_wrapped>, double> &&
              !std::is_convertible_v<Casting<Cast::to_wrapped>, int> &&
              !std::is_convertible_v<Casting<Cast::to_integer>, double>);

static_assert(Casting<Cast::none>(-0.375_sf).value() == -0.375 && Safe(1e22_sf) == 1e22 &&
              Safe(0.0_sf) == 0 && Safe(1'024_sf) == 1024 &&
              Safe(0.1000000000000000055511151231257827021181583404541015625_sf) == 0.1);
static_assert(!std::is_constructible_v<Safe, decltype(1e23_sf)> &&
              !std::is_constructible_v<SafeFloat<float>, decltype(16'777'217_sf)>);
static_assert(sizeof(Safe) == sizeof(double) && std::numeric_limits<Safe>::max() == Limits::max());

TEST(SafeFloat, StandsInForDouble) {
  Safe x = 1.5;
  x *= 4;
  x -= 0.5_sf;
  EXPECT_EQ(x++, 5.5);
  const double plain = -(2 * x + 1) / 4;
  EXPECT_EQ(plain, -3.5);
  EXPECT_TRUE(6 < x && x <= 6.5F && x != Safe() && std::max(x, Safe(7)) == 7);
  EXPECT_EQ((std::ostringstream() << x).str(), "6.5");
}

std::ostringstream failure_log;

TEST(SafeFloatDeathTest, ReportsAsItsPolicySays) {
  using Logged = SafeFloat<double, Check::all, on_fail::Log<failure_log>>;
  failure_log.str("");
  EXPECT_EQ(Logged(1) / 3, 1.0 / 3);
  EXPECT_EQ(Logged(1) / 0, Limits::infinity());
  EXPECT_EQ(failure_log.str(),
            "inexact rounding: 1 / 3 gives 0.3333333333333333\n"
            "division by zero: 1 / 0 gives inf\n");
  using Aborting = SafeFloat<double, Check::all, on_fail::Abort>;
  EXPECT_DEATH(Aborting(1) / 3, "inexact rounding: 1 / 3");
  using Asserting = SafeFloat<double, Check::all, on_fail::Assert>;
  EXPECT_DEBUG_DEATH(Asserting(1) / 3, "inexact rounding: 1 / 3");
}

}  // namespace
}  // namespace exadevs
