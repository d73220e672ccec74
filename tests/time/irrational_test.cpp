#include <exadevs/time/irrational.hpp>

#include "reference.hpp"

#include <random>

namespace exadevs {
namespace {

Time root(const Time& radicand) { return Time::sqrt(radicand); }

// The first 90 decimal places, from Python's decimal module.
const Integer pi_digits(
    "3141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825");
const Integer exp_pi_digits(
    "23140692632779269005729086367948547380266106242600211993445046409524342350690452783516971997");
const Integer ln2_digits(
    "693147180559945309417232121458176568075500134360255254120680009493393621969694715605863326");
const Integer places = pow(Integer(10), 90);

Time as_time(const Rational& value) {
  return TimeAccess::from_text(numerator(value).str()) /
         TimeAccess::from_text(denominator(value).str());
}

/// A time, and its value to about 70 places.
struct Approximated {
  Time time;
  Rational value;
};

class IrrationalProperty : public testing::Test {
 protected:
  std::int64_t below(std::uint64_t bound) { return static_cast<std::int64_t>(random_() % bound); }

  Approximated rational() {
    const std::int64_t top = below(4) == 0 ? INT64_MAX - below(3) : below(41) - 20;
    const std::int64_t bottom = below(4) == 0 ? INT64_MAX - below(3) : 1 + below(12);
    return {Time::ratio(top, bottom), fraction(top, bottom)};
  }

  Approximated any_root() {
    const std::int64_t top = 1 + below(30);
    const std::int64_t bottom = 1 + below(4);
    return {root(Time::ratio(top, bottom)),
            fraction(sqrt(Integer(top * places * places / bottom)), places)};
  }

  Approximated sum(bool has_roots_alone) {
    Approximated total = rational();
    for (std::int64_t terms = below(4); terms > 0; --terms) {
      const std::int64_t kind = has_roots_alone ? 2 : below(4);
      const Approximated factor = rational();
      const Approximated constant =
          kind == 0   ? Approximated{Time::pi(), fraction(pi_digits, places)}
          : kind == 1 ? Approximated{Time::exp_pi(), fraction(exp_pi_digits, places)}
                      : any_root();
      total = {total.time + factor.time * constant.time,
               total.value + factor.value * constant.value};
    }
    return total;
  }

  static void expect_near(const Time& time, const Rational& value) {
    const Time margin = as_time(abs(value)) * 1e-45_s + 1e-45_s;
    EXPECT_LT(time, as_time(value) + margin);
    EXPECT_GT(time, as_time(value) - margin);
  }

 private:
  std::mt19937_64 random_{5};
};

TEST_F(IrrationalProperty, SumsOrderAndRoundAsTheirDigitsDo) {
  for (int round = 0; round < 200 && !HasFailure(); ++round) {
    const auto [a, x] = sum(false);
    const auto [b, y] = sum(false);
    SCOPED_TRACE(a.to_string() + " and " + b.to_string());
    EXPECT_EQ(a < b, x < y);
    EXPECT_EQ(a + b - a, b);
    expect_near(a - b, x - y);
    EXPECT_EQ(a.to_double(), as_time(x).to_double());
    EXPECT_EQ(exact(a.floor()), floor_of(x));
    EXPECT_EQ(Time::parse(a.to_string()), a);
    if (!b.is_zero()) expect_near(a % b, x - floor_of(x / y) * y);
  }
}

TEST_F(IrrationalProperty, SquareRootsMultiplyAndDivide) {
  for (int round = 0; round < 60 && !HasFailure(); ++round) {
    const auto [a, x] = sum(true);
    const auto [b, y] = sum(true);
    SCOPED_TRACE(a.to_string() + " and " + b.to_string());
    expect_near(a * b, x * y);
    if (b.is_zero()) continue;
    expect_near(a / b, x / y);
    EXPECT_EQ(a / b * b, a);
  }
}

TEST(Irrational, HasOneFormForEachValue) {
  EXPECT_EQ(root(8), 2 * root(2));
  EXPECT_EQ(root(0.5_s).to_string(), "sqrt(2)/2");
  EXPECT_EQ(root(Time::ratio(2, 3)), root(6) / 3);
  EXPECT_EQ(root(2.25_s), 1.5_s);
  EXPECT_TRUE((root(2) * root(8)).is_integer());
  EXPECT_EQ(root(2e40_s).to_string(), "100000000000000000000*sqrt(2)");
  // 1000003 and 2147483647 are primes, above the cube root of each radicand.
  EXPECT_EQ(root(std::int64_t{1000003} * 1000003 * 7), 1000003 * root(7));
  EXPECT_EQ(root(Time(2147483647) * 2147483647 * 1024 * 3), Time(2147483647) * 32 * root(3));
  EXPECT_EQ((Time::exp_pi() - Time::pi() * 3 / 2 + root(3) + 0.5_s).to_string(),
            "0.5+sqrt(3)-3*pi/2+e^pi");
  EXPECT_EQ((2 + 4 * Time::pi()) / (1 + 2 * Time::pi()), 2);
  EXPECT_EQ(3 * Time::pi() % Time::pi(), 0);
  EXPECT_FALSE(Time::pi().is_rational() || Time::pi().is_integer() || Time::pi().to_integer());
  EXPECT_EQ(Time::pi() + Time::infinity(), Time::infinity());
  EXPECT_NE(Time::pi(), Time::infinity());
}

TEST(Irrational, TightensUntilItDecidesOrReachesTheLimit) {
  // (sqrt(2) - 1)^n is tiny, though its two coefficients are huge.
  const auto tiny = [](int doublings) {
    Time power = root(2) - 1;
    for (int i = 0; i < doublings; ++i) power *= power;
    return power;
  };
  EXPECT_NEAR(std::log(tiny(9).to_double()), 512 * std::log(std::sqrt(2.0) - 1), 1e-10);
  EXPECT_GT(tiny(11), 0);
  EXPECT_EQ((1 - tiny(11)).floor(), 0);
  EXPECT_EQ(1 + 0x1p-52, (1 + Time::ratio(1, std::int64_t{1} << 53) + tiny(9)).to_double());
  EXPECT_EQ(1, (1 + Time::ratio(1, std::int64_t{1} << 53) - tiny(9)).to_double());

  const Time hidden = tiny(12);
  EXPECT_FALSE(hidden == 0);
  EXPECT_THAT(error_of([&] { return hidden < 0; }),
              HasSubstr("precision limit, which is 8192 bits"));
}

TEST(Irrational, RefusesWhatHasNoForm) {
  EXPECT_THAT(error_of([] { return Time::pi() * (1 + root(2)); }),
              HasSubstr("cannot compute pi * (1+sqrt(2)): "));
  EXPECT_THROW(1 / Time::pi(), TimeError);
  EXPECT_THROW(root(2) / (root(8) - 2 * root(2)), TimeError);
  EXPECT_THROW(1 / (1 + root(2) + root(3) + root(5) + root(7) + root(11)), TimeError);
  EXPECT_THAT(error_of([] { return root(-2); }), HasSubstr("negative"));
  EXPECT_THAT(error_of([] { return root(root(2)); }), HasSubstr("not a known fraction"));
  EXPECT_THAT(error_of([] { return root(1e40_s + 121); }), HasSubstr("below 2^63"));
  EXPECT_THROW(Time::nearest(1, Time::pi()), TimeError);
}

TEST(Irrational, TakesConstantsFromUsers) {
  // The series of 1 / (k 2^k), whose tail is below its last term.
  const Time ln2 = define_constant("ln2", [](int bits) {
    Interval ends;
    Time power = 1;
    for (int k = 1; k <= bits; ++k) ends.lower += (power /= 2) / k;
    ends.upper = ends.lower + power;
    return ends;
  });
  EXPECT_EQ(ln2.to_double(), 0.6931471805599453);
  EXPECT_EQ(exact((ln2 * 1e60_s).floor()), floor_of(fraction(ln2_digits, pow(Integer(10), 30))));
  EXPECT_EQ(Time::parse("1 + 2 LN2 / 3").to_string(), "1+2*ln2/3");

  const Time twin = define_constant("twin", "0." + ln2_digits.str().substr(0, 45));
  EXPECT_LT(twin, ln2 + 1e-43_s);
  EXPECT_THAT(error_of([&] { return twin < as_time(fraction(ln2_digits, places)); }),
              HasSubstr("precision limit"));
  EXPECT_THAT(error_of([] { return define_constant("g", "0.5772"); }), HasSubstr("at least 40"));
  for (const char* name : {"", "PI", "ms", "2x", "a b", "e5", "sqrt"})
    EXPECT_THROW(define_constant(name, ln2_digits.str()), TimeError) << name;
  EXPECT_THROW(define_constant("upside", [](int) { return Interval{2, 1}; }).floor(), TimeError);
}

TEST(IrrationalText, ReadsFormulas) {
  for (const auto& [text, printed] :
       std::vector<std::pair<std::string, std::string>>{{"pi/2", "pi/2"},
                                                        {" 1 + SQRT( 2 ) ", "1+sqrt(2)"},
                                                        {"-pi+1", "1-pi"},
                                                        {"2pi", "2*pi"},
                                                        {"2π/3", "2*pi/3"},
                                                        {"3√8", "6*sqrt(2)"},
                                                        {"e^pi/2", "e^pi/2"},
                                                        {"2e^π", "2*e^pi"},
                                                        {"exp(pi)", "e^pi"},
                                                        {"1/(1+sqrt(2))", "-1+sqrt(2)"},
                                                        {"sqrt(1/4)", "0.5"},
                                                        {"pi/2 min", "30*pi"},
                                                        {"(1+pi)ms", "0.001+pi/1000"}}) {
    EXPECT_EQ(Time::parse(text).to_string(), printed) << text;
  }
}

TEST(IrrationalText, RefusesBadFormulas) {
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"sqrt(2", "expected ')' at the end"},
           {"sqrt 2", "expected '(' at '2'"},
           {"pi*", "expected a number"},
           {"pi/0", "division by zero"},
           {"pi*pi", "no such form"},
           {"1/2pi", "add '*' or brackets"},
           {"1+pi ms", "needs brackets"},
           {"pi pi", "'pi' is not a unit"},
           {"e^2*pi", "only power of e"},
           {"sqrt(-1)", "negative"},
           {"pi*1e9999", "exponent"},
           {"5 pico", "not a unit"},
           {"2020-01-01", "not a unit"},
           {std::string(100, '(') + "pi", "nested"},
           {"pi+" + std::string(2000, '1'), "at most 2000"}}) {
    EXPECT_THAT(error_of([&text = text] { return Time::parse(text); }),
                testing::AllOf(HasSubstr("is not a time"), HasSubstr(reason)));
  }
}

}  // namespace
}  // namespace exadevs
