#include "reference.hpp"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include <cmath>
#include <sstream>
#include <thread>
#include <vector>

namespace exadevs {
namespace {

namespace chrono = std::chrono;

constexpr Time inf = Time::infinity();
constexpr double huge = std::numeric_limits<double>::infinity();

static_assert(sizeof(Time) == 16);
static_assert(std::is_nothrow_move_constructible_v<Time> &&
              std::is_nothrow_copy_assignable_v<Time>);
static_assert(std::is_convertible_v<short, Time> && std::is_convertible_v<chrono::hours, Time>);
static_assert(!std::is_constructible_v<Time, double> && !std::is_constructible_v<Time, float>);
static_assert(!std::is_constructible_v<Time, bool>);
static_assert(!std::is_constructible_v<Time, chrono::duration<double>>);

template <class Numerator>
constexpr bool makes_ratio = requires(Numerator n) {
  Time::ratio(n, 2);
};
static_assert(makes_ratio<int> && !makes_ratio<double>);

static_assert(Time().is_zero() && inf.is_infinite() && (-1_ms).is_negative());
static_assert(0.1_s == Time::ratio(1, 10) && .5_s == 500_ms && 1e-9_s == 1_ns && 1'000_ms == 1);
static_assert(1_us == 1000_ns && 1_ps == 1000_fs && 2.5_min == 150 && 1_h == 3600 && 0_s == 0);
static_assert(1e20_fs == 100000 && 0.5000000000000000000000_s == 0.5_s);
static_assert(TimeAccess::scale(250_ms) == 1000 && TimeAccess::scale(250_ms * 4) == 1000);
static_assert(Time(chrono::milliseconds(250)) == 0.25_s && 1_h < inf);

std::string parse_error(std::string_view text) {
  return error_of([&] { return Time::parse(text); });
}

TEST(Time, AddsUnlikeFractionsExactly) {
  EXPECT_EQ((Time::ratio(1, 3) + Time::ratio(1, 7) + 0.1_s).to_string(), "121/210");
  Time sum;
  for (int i = 0; i < 1000; ++i) sum += 0.1_s;
  EXPECT_EQ(sum, 100);
}

TEST(Time, AddsAFemtosecondToABillionYears) {
  const Time years = 8766_h * 1'000'000'000;
  const Time later = years + 1_fs;
  EXPECT_EQ(later.to_string(), "31557600000000000.000000000000001");
  EXPECT_GT(later, years);
  EXPECT_EQ(later - years, 1_fs);
  EXPECT_GT(TimeAccess::scale(later - years), 0);
}

TEST(Time, KeepsTheScaleThatLetsLaterSumsBeQuick) {
  EXPECT_EQ(TimeAccess::scale(500_ms + 500_ms), 1000);
  EXPECT_EQ(TimeAccess::scale(500_ms + 1), 1000);
  EXPECT_EQ(TimeAccess::scale(1_ms - 1000_us), 1'000'000);
  EXPECT_EQ(TimeAccess::scale(Time() + 500_ms), 1000);
  EXPECT_EQ(TimeAccess::scale(Time::ratio(1, 4) + Time::ratio(1, 6)), 12);
  EXPECT_EQ(TimeAccess::scale(600_ms / 3), 1000);
  EXPECT_EQ(TimeAccess::scale(Time::parse("250ms")), 1000);
  EXPECT_EQ(TimeAccess::scale(Time::nearest(2.0, 1_us)), 1'000'000);
  EXPECT_EQ(TimeAccess::scale(Time::nearest(-2.0, 1_us)), 1'000'000);
}

TEST(Time, ConvertsExtremeIntegersAndLongLiterals) {
  EXPECT_EQ(Time(UINT64_MAX).to_string(), "18446744073709551615");
  EXPECT_EQ((-Time(INT64_MIN)).to_string(), "9223372036854775808");
  EXPECT_EQ(Time::ratio(1, INT64_MIN), Time(-1) / (Time(INT64_MAX) + 1));
  EXPECT_EQ((1e-30_s).to_string(), "0." + std::string(29, '0') + "1");
  EXPECT_EQ((1e50_min).to_string(), "6" + std::string(51, '0'));
}

TEST(Time, InfinityAbsorbsAndComesLast) {
  for (const Time& time : {1_fs, Time(INT64_MAX), 1e400_s}) {
    EXPECT_TRUE(time < inf && inf > -time && time != inf);
    for (const Time& result :
         {inf + time, time + inf, inf - time, inf * time, time * inf, inf / time}) {
      EXPECT_TRUE(result.is_infinite());
    }
    EXPECT_EQ(time / inf, 0);
    EXPECT_EQ(time % inf, time);
  }
  EXPECT_TRUE(inf + inf == inf && inf * inf == inf && inf <= inf && inf.floor() == inf);
  EXPECT_FALSE(inf.is_zero() || inf.is_negative() || inf.is_integer() || inf.to_integer());
  EXPECT_EQ(inf.to_double(), huge);
}

TEST(Time, ExplainsOperationsThatHaveNoResult) {
  EXPECT_EQ(error_of([] { return inf - inf; }),
            "cannot compute inf - inf: the result is undefined");
  EXPECT_EQ(error_of([] { return 2 - inf; }),
            "cannot compute 2 - inf: there is no negative infinity");
  EXPECT_EQ(error_of([] { return Time::ratio(1, 3) / 0; }),
            "cannot compute (1/3) / 0: division by zero");
  EXPECT_THAT(error_of([] { return -inf; }), HasSubstr("no negative infinity"));
  EXPECT_THAT(error_of([] { return inf * -1; }), HasSubstr("no negative infinity"));
  EXPECT_THAT(error_of([] { return inf / -1e30_s; }), HasSubstr("no negative infinity"));
  EXPECT_THAT(error_of([] { return inf * 0; }), HasSubstr("undefined"));
  EXPECT_THAT(error_of([] { return inf / inf; }), HasSubstr("undefined"));
  EXPECT_THAT(error_of([] { return inf % 2; }), HasSubstr("undefined"));
  EXPECT_THAT(error_of([] { return -2 % inf; }), HasSubstr("undefined"));
  EXPECT_THAT(error_of([] { return 1_s % 0; }), HasSubstr("division by zero"));
  EXPECT_THAT(error_of([] { return Time::ratio(1, 0); }), HasSubstr("division by zero"));
}

TEST(Time, WideValuesSurviveCopiesMovesAndThreads) {
  Time time = 1e30_s;
  Time& alias = time;
  time = alias;
  time = std::move(alias);
  time += time;
  {
    const auto copy_often = [&] { EXPECT_EQ(std::vector<Time>(100'000, time).back(), 2e30_s); };
    const std::jthread first(copy_often);
    const std::jthread second(copy_often);
  }
  const Time kept = time;
  time = 1;
  EXPECT_EQ(kept, 2e30_s);
}

TEST(Time, BecomesADurationOnlyIfExact) {
  using Unsigned = chrono::duration<std::uint64_t, std::milli>;
  using Byte = chrono::duration<std::uint8_t>;
  EXPECT_EQ((-1.5_s).to_duration<chrono::milliseconds>().count(), -1500);
  EXPECT_EQ((2_h).to_duration<chrono::minutes>().count(), 120);
  EXPECT_EQ(Time(Unsigned::max()).to_duration<Unsigned>().count(), UINT64_MAX);
  EXPECT_EQ((3_ms).to_duration<Unsigned>().count(), 3U);
  EXPECT_EQ((255_s).to_duration<Byte>().count(), 255);
  EXPECT_THROW((256_s).to_duration<Byte>(), TimeError);
  EXPECT_THROW((-1_s).to_duration<Unsigned>(), TimeError);
  EXPECT_THROW(inf.to_duration<chrono::seconds>(), TimeError);
  EXPECT_EQ(error_of([] { return (1.5_s).to_duration<chrono::seconds>(); }),
            "the time 1.5 does not fit exactly in a duration that counts ticks of 1 s");
}

TEST(Time, NearestBreaksTiesToEvenAndRefusesNonsense) {
  EXPECT_EQ(Time::nearest(0.1, 1_ns), 0.1_s);
  EXPECT_EQ(Time::nearest(0.5, 1), 0);
  EXPECT_EQ(Time::nearest(1.5, 1), 2);
  EXPECT_EQ(Time::nearest(-2.5, 1), -2);
  EXPECT_EQ(Time::nearest(huge, 1_ns), inf);
  EXPECT_THAT(error_of([] { return Time::nearest(std::nan(""), 1); }), HasSubstr("NaN"));
  EXPECT_THAT(error_of([] { return Time::nearest(-huge, 1); }), HasSubstr("negative infinity"));
  for (const Time& resolution : {0_s, -1_s, inf, -1e30_s}) {
    EXPECT_THAT(error_of([&] { return Time::nearest(1, resolution); }),
                HasSubstr("positive and finite"));
  }
}

TEST(Time, ToDoubleAgreesWithTheCompilerAtTheEndsOfTheRange) {
  EXPECT_EQ((1.7976931348623158e308_s).to_double(), std::numeric_limits<double>::max());
  EXPECT_EQ((1.7976931348623159e308_s).to_double(), huge);
  EXPECT_EQ((-1e400_s).to_double(), -huge);
  EXPECT_EQ((2.2250738585072011e-308_s).to_double(), 2.2250738585072011e-308);
  EXPECT_EQ((2.4703282292062328e-324_s).to_double(), std::numeric_limits<double>::denorm_min());
  EXPECT_EQ((2.4703282292062327e-324_s).to_double(), 0);
}

TEST(TimeText, ReadsEveryForm) {
  const std::vector<std::pair<std::string, std::string>> forms{
      {"45", "45"},         {"010", "10"},
      {"0.10", "0.1"},      {".5", "0.5"},
      {"5.", "5"},          {"1e-9", "0.000000001"},
      {"+1E+3", "1000"},    {"-0", "0"},
      {"0e-999", "0"},      {"-2/6", "-1/3"},
      {"1 / 8", "0.125"},   {"1/3 h", "1200"},
      {"250ms", "0.25"},    {" 250 MS\r\n", "0.25"},
      {"2.5Min", "150"},    {"1h", "3600"},
      {"2d", "172800"},     {"3s", "3"},
      {"1e6us", "1"},       {"1e6µs", "1"},
      {"1e6μs", "1"},       {"1e9ns", "1"},
      {"1e12ps", "1"},      {"1e15fs", "1"},
      {"01:30:00", "5400"}, {"-100:00:01.5", "-360001.5"},
      {"inf", "inf"},       {"+Infinity", "inf"}};
  for (const auto& [text, printed] : forms) {
    EXPECT_EQ(testing::PrintToString(Time::parse(text)), printed) << text;
  }
}

TEST(TimeText, RefusesWhatIsNotATime) {
  for (const char* text :
       {"",     " ",   ".",    "-",       "--1",   "e5",    "1e",     "1e+",        "1..2",
        "1,5",  "1 2", "0x10", "nan",     "ms",    "1/",    "/2",     "1/-2",       "1/2/3",
        "1s/2", "5m",  "5Ms",  "1h30min", "inf s", "1:2:3", ":30:00", "1:00:00:00", "1:00:00s"}) {
    EXPECT_THAT(parse_error(text), HasSubstr("is not a time")) << text;
  }
  EXPECT_EQ(parse_error("3 weeks"),
            "'3 weeks' is not a time: 'weeks' is not a unit (fs, ps, ns, us, ms, s, min, h or d)");
  EXPECT_THAT(parse_error("1/0"), HasSubstr("division by zero"));
  EXPECT_THAT(parse_error("-inf"), HasSubstr("no negative infinity"));
  EXPECT_THAT(parse_error("01:30"), HasSubstr("hours:minutes:seconds"));
  EXPECT_THAT(parse_error("01:60:00"), HasSubstr("below 60"));
  EXPECT_THAT(parse_error(std::string_view("1\0\n2", 4)), HasSubstr("'1??2' is not a time"));
}

TEST(TimeText, LimitsApplyToInputButNotToItsOwnOutput) {
  EXPECT_EQ(Time::parse(std::string(1000, '9')) + 1, Time::parse("1e1000"));
  EXPECT_THAT(parse_error(std::string(1001, '9')), HasSubstr("at most 1000 digits"));
  EXPECT_LT(parse_error(std::string(1'000'000, '9')).size(), 120U);
  for (const char* text : {"1e1001", "1e-1001", "1e18446744073709551617"}) {
    EXPECT_THAT(parse_error(text), HasSubstr("from -1000 to 1000"));
  }
  for (const Time& time : {1e900_s * 1e900_s, -1e-900_s * 1e-900_s, 1e-900_s / 3e900_s, inf}) {
    EXPECT_EQ(TimeAccess::from_text(time.to_string()), time);
  }
}

std::string saved(const Time& time) {
  std::ostringstream bytes;
  boost::archive::binary_oarchive(bytes) << time;
  return bytes.str();
}

TEST(Time, SerialisesEqualValuesToEqualBytes) {
  EXPECT_EQ(saved(500_ms), saved(0.5_s));
  EXPECT_EQ(saved(0_ns), saved(0));
  EXPECT_EQ(saved(1e30_s), saved(1e15_s * 1e15_s));
  for (const Time& time : {0_ms, -250_ms, inf, 1 - Time::pi() / 3, 1e900_s * 1e900_s / 7}) {
    std::istringstream bytes(saved(time));
    Time loaded = 1e40_s;
    boost::archive::binary_iarchive(bytes) >> loaded;
    EXPECT_EQ(loaded, time);
  }
}

}  // namespace
}  // namespace exadevs
