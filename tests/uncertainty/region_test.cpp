#include <exadevs/uncertainty/detail/arbiter.hpp>
#include <exadevs/uncertainty/detail/trails.hpp>

#include "support/comparison.hpp"

#include <gmock/gmock.h>

#include <array>
#include <random>

namespace exadevs::test {
namespace {

using detail::Region;
constexpr std::size_t variables = 3;

/// The weights of the variables and of one more, and a constant: at most zero, or below it.
struct NaiveRow {
  std::array<Time, variables + 2> weights;
  bool is_strict = false;
};

/// Plain Fourier-Motzkin elimination, which keeps every row. Empty if the rows contradict.
std::optional<Interval> naive_range(std::vector<NaiveRow> rows, NaiveRow form) {
  form.weights[variables] = -1;
  rows.push_back({form.weights});
  for (Time& weight : form.weights) weight = -weight;
  rows.push_back({form.weights});
  for (std::size_t variable = 0; variable < variables; ++variable) {
    std::vector<NaiveRow> rest;
    for (const NaiveRow& a : rows) {
      if (a.weights[variable] == 0) rest.push_back(a);
      for (const NaiveRow& b : rows) {
        if (a.weights[variable] <= 0 || b.weights[variable] >= 0) continue;
        NaiveRow& sum = rest.emplace_back(NaiveRow{{}, a.is_strict || b.is_strict});
        for (std::size_t at = 0; at < sum.weights.size(); ++at)
          sum.weights[at] =
              a.weights[at] / a.weights[variable] - b.weights[at] / b.weights[variable];
      }
    }
    rows = rest;
  }
  Interval range{-1000, 1000};
  for (const auto& [weights, is_strict] : rows) {
    const Time& weight = weights[variables];
    const Time& constant = weights[variables + 1];
    if (weight == 0 && (constant > 0 || (constant == 0 && is_strict))) return std::nullopt;
    if (weight == 0) continue;
    const Time end = -constant / weight;
    Time& known = weight > 0 ? range.upper : range.lower;
    bool& is_open = weight > 0 ? range.upper_open : range.lower_open;
    if (end == known) is_open |= is_strict;
    if (weight > 0 ? end < known : end > known)
      std::tie(known, is_open) = std::pair(end, is_strict);
  }
  if (range.lower > range.upper || (range.is_point() && !range.contains(range.lower)))
    return std::nullopt;
  return range;
}

Time form_of(const NaiveRow& row) {
  Time form = row.weights[variables + 1];
  for (std::size_t at = 0; at < variables; ++at) form += row.weights[at] * detail::unknown(at);
  return form;
}

TEST(Region, AgreesWithNaiveEliminationAlsoAfterForgettingAnUnknown) {
  std::size_t narrowed = 0;
  for (std::uint64_t seed = 0; seed < seeds(150); ++seed) {
    std::mt19937_64 random(seed);
    const auto small = [&](int least, int most) {
      return least + static_cast<int>(random() % (most - least + 1));
    };
    const auto any_row = [&](std::size_t first) {
      NaiveRow row{{}, random() % 2 == 0};
      const int most = seed % 2 == 0 ? 1 : 3;
      for (std::size_t at = first; at < variables; ++at) row.weights[at] = small(-most, most);
      row.weights[variables + 1] = small(-4, 4);
      return row;
    };
    detail::Unknowns unknowns;
    std::vector<NaiveRow> rows;
    for (std::size_t at = 0; at < variables; ++at) {
      const Interval box{small(-1, 1), small(2, 4), random() % 2 == 0, random() % 2 == 0};
      unknowns.declared.push_back({box});
      for (const int sign : {1, -1}) {
        NaiveRow& row = rows.emplace_back(NaiveRow{{}, sign > 0 ? box.upper_open : box.lower_open});
        row.weights[at] = sign;
        row.weights[variables + 1] = sign > 0 ? -box.upper : box.lower;
      }
    }
    Region region(unknowns);
    for (int left = 4; left > 0; --left) {
      rows.push_back(any_row(0));
      const Region::Effect effect = region.constrain({form_of(rows.back()), rows.back().is_strict});
      ASSERT_EQ(effect != Region::Effect::impossible, naive_range(rows, {}).has_value()) << seed;
      if (effect != Region::Effect::narrowed) rows.pop_back();
      narrowed += effect == Region::Effect::narrowed ? 1 : 0;
    }
    for (const std::size_t first : {0, 0, 1, 1, 2}) {
      region.keep([first](detail::Symbol symbol) { return symbol >= first; });
      const NaiveRow form = any_row(first);
      ASSERT_EQ(region.range(form_of(form)).to_string(),
                naive_range(rows, form).value().to_string())
          << seed;
    }
  }
  EXPECT_GT(narrowed, 200U);
}

TEST(Region, EqualSetsSaveEqualBytesHoweverTheyCameAbout) {
  const detail::Unknowns unknowns{{{{0, 4}}, {{0, 4}}, {{0, 4}}}};
  const auto [x, y, z] = std::tuple(detail::unknown(0), detail::unknown(1), detail::unknown(2));
  Region direct(unknowns);
  direct.constrain(detail::before(z, y));
  Region roundabout(unknowns);
  roundabout.constrain(detail::not_after(x * 2, y * 2));
  roundabout.constrain(detail::before(z + 0.5_s, x + 500_ms));
  EXPECT_NE(bytes_of(direct), bytes_of(roundabout));
  for (Region* region : {&direct, &roundabout})
    region->keep([](detail::Symbol symbol) { return symbol != 0; });
  EXPECT_EQ(bytes_of(direct), bytes_of(roundabout));
}

TEST(UncertainTime, MeansNothingOutsideAnExploration) {
  const Time x = detail::unknown(0);
  EXPECT_EQ((x + 3) - x, 3);
  EXPECT_LT(x * 2 - x, x + 1);
  EXPECT_THROW(void(x < 1), TimeError);
  EXPECT_THROW(x.to_double(), TimeError);
}

TEST(Interval, ReadsEveryFormAndRefusesEmptyOnes) {
  const auto read = [](const char* text) { return Interval::parse(text).value().to_string(); };
  EXPECT_EQ(read("[1,3]"), "[1,3]");
  EXPECT_EQ(read(" ( 1/3 , 2.5min ] "), "(1/3,150]");
  EXPECT_EQ(read("[1;3)"), "[1,3)");
  EXPECT_EQ(read("2±1"), "[1,3]");
  EXPECT_EQ(read("2 +- 500ms"), "[1.5,2.5]");
  EXPECT_EQ(read("[2,2]"), "2");
  EXPECT_EQ(Interval::parse("2"), std::nullopt);
  for (const char* text : {"[3,1]", "[2,2)", "[1,inf)", "[1,2,3]", "2+--1", "[a,b]"})
    EXPECT_THROW(Interval::parse(text), TimeError) << text;
}

}  // namespace
}  // namespace exadevs::test
