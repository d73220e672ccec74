#include <exadevs/core/catalog.hpp>
#include <exadevs/core/detail/calendar.hpp>
#include <exadevs/core/random.hpp>

#include "text/support.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>

// The parts of the core that work without a model.
namespace exadevs::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using text::error_of;

TEST(Calendar, AgreesWithAMultimap) {
  using Key = std::function<std::uint64_t(std::uint64_t draw, std::uint64_t last)>;
  const std::vector<Key> patterns{
      [](auto draw, auto) { return draw >> 1; }, [](auto draw, auto) { return draw % 4; },
      [](auto draw, auto last) { return last + draw % 5000; },
      [](auto draw, auto last) { return last + (std::uint64_t{1} << draw % 48); },
      [](auto draw, auto) { return (std::uint64_t{1} << (3 + draw % 60)) - (draw >> 8) % 3; }};
  std::mt19937_64 random(1);
  for (const Key& pattern : patterns) {
    detail::Calendar calendar;
    std::multimap<std::uint64_t, std::uintptr_t> expected;
    std::uint64_t last = 0;
    for (std::uintptr_t node = 0; node < 12'000 || !expected.empty(); ++node) {
      // The queue swells and drains in turn.
      if (node < 12'000 && (expected.empty() || random() % 10 < (node / 2000 % 2 == 0 ? 8U : 3U))) {
        calendar.push({expected.emplace(pattern(random(), last), node)->first, node});
        continue;
      }
      const auto* top = calendar.top();
      ASSERT_NE(top, nullptr);
      last = top->key;
      auto entry = expected.begin();
      ASSERT_EQ(last, entry->first);
      ASSERT_EQ(calendar.top_is_shared(), expected.size() > 1 && std::next(entry)->first == last);
      while (entry != expected.end() && entry->second != top->item) ++entry;
      ASSERT_TRUE(entry != expected.end() && entry->first == last);
      expected.erase(entry);
      calendar.pop();
    }
    EXPECT_EQ(calendar.top(), nullptr);
  }
}

// The known answers of Philox 2x64-10.
TEST(Random, IsPhilox) {
  const auto block = [](std::uint64_t index, std::uint64_t stream, std::uint64_t seed) {
    Random random(seed, stream, index);
    return std::array{random(), random()};
  };
  EXPECT_THAT(block(0, 0, 0), ElementsAre(0xca00a0459843d731, 0x66c24222c9a845b5));
  EXPECT_THAT(block(UINT64_MAX, UINT64_MAX, UINT64_MAX),
              ElementsAre(0x65b021d60cd8310f, 0x4d02f3222f86df20));
  EXPECT_THAT(block(0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0),
              ElementsAre(0x0a5e742c2997341c, 0xb0f883d38000de5d));
}

/// Kolmogorov-Smirnov at the 0.1% level; `draw` gives the distribution function of a draw.
bool is_uniform(const std::function<double(Random&)>& draw) {
  std::uint64_t blocks = 0;
  Random random(1, 2, blocks);
  std::vector<double> sample(20'000);
  for (double& value : sample) value = draw(random);
  std::ranges::sort(sample);
  const auto size = static_cast<double>(sample.size());
  double distance = 0;
  for (std::size_t at = 0; at < sample.size(); ++at)
    distance = std::max(distance, std::abs(sample[at] - (static_cast<double>(at) + 0.5) / size));
  return distance < 1.95 / std::sqrt(size);
}

TEST(Random, DrawsFollowTheirDistributions) {
  EXPECT_TRUE(is_uniform([](Random& r) { return (r.uniform(-1, 3) + 1) / 4; }));
  EXPECT_TRUE(is_uniform([](Random& r) { return 1 - std::exp(-r.exponential(3) / 3); }));
  EXPECT_TRUE(
      is_uniform([](Random& r) { return std::erfc((5 - r.normal(5, 2)) / std::sqrt(8)) / 2; }));
  EXPECT_TRUE(
      is_uniform([](Random& r) { return r.chance(0.3) ? r.uniform(0, 0.3) : r.uniform(0.3, 1); }));
  const auto spread = [](std::uint64_t of_three, Random& r) {
    return (static_cast<double>(of_three) + r.uniform()) / 3;
  };
  EXPECT_TRUE(is_uniform([&](Random& r) { return spread(r.below(3), r); }));
  // Without rejection, half of these would be multiples of 3.
  EXPECT_TRUE(is_uniform([&](Random& r) { return spread(r.below(3ULL << 62) % 3, r); }));
  EXPECT_FALSE(is_uniform([](Random& r) { return 1 - std::exp(-r.exponential(3.3) / 3); }));
  EXPECT_THROW(is_uniform([](Random& r) { return r.below(0); }), std::invalid_argument);
}

Arguments given(const std::vector<std::string>& assignments) {
  return {{{"width", "4", ""}, {"label", "", ""}}, assignments};
}

TEST(Arguments, AreReadExactly) {
  EXPECT_EQ(given({}).integer("width"), 4);
  EXPECT_EQ(given({"width=1e6"}).integer("width"), 1'000'000);
  EXPECT_EQ(given({"width=9007199254740993"}).integer("width"), 9'007'199'254'740'993);
  EXPECT_EQ(given({"width=-1/4"}).real("width"), -0.25);
  EXPECT_EQ(given({"width=250ms"}).time("width"), Time::ratio(1, 4));
  EXPECT_EQ(given({"label=a=b"}).text("label"), "a=b");
  EXPECT_EQ(given({"label=homod"}).choice("label", {"HO", "HOmod"}), 1U);
}

TEST(Arguments, MistakesNameTheParameter) {
  for (const std::string value :
       {"", "2.5", "1,000", "5s", "0x10", "inf", "1/0", "0", "10", "1e30"}) {
    EXPECT_EQ(error_of([&] { given({"width=" + value}).integer("width", 1, 9); }),
              "bad parameter width=" + value + ": expected a whole number from 1 to 9");
  }
  for (const std::string value : {"nan", "1e999", "0,5"})
    EXPECT_THROW(given({"width=" + value}).real("width"), InputError) << value;
  for (const std::string value : {"-1", "inf", "soon"})
    EXPECT_THROW(given({"width=" + value}).time("width"), InputError) << value;
  EXPECT_THAT(error_of([] { given({"widht=1"}); }), HasSubstr("'width'"));
  EXPECT_THAT(error_of([] { given({"width"}); }), HasSubstr("NAME=VALUE"));
  EXPECT_THAT(error_of([] { given({"width=1", "width=2"}); }), HasSubstr("twice"));
  EXPECT_THAT(error_of([] {
                given({"label=HOmd"}).choice("label", {"LI", "HOmod"});
              }),
              HasSubstr("'HOmod'"));
}

}  // namespace
}  // namespace exadevs::test
