#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <gtest/gtest.h>

#include <random>

namespace exadevs::text {
namespace {

TEST(InputError, NamesTheKnownPartsOfItsPlace) {
  EXPECT_STREQ(InputError("bad").what(), "bad");
  EXPECT_STREQ(InputError(Place{}, "bad").what(), "bad");
  EXPECT_STREQ(InputError({"a.csv"}, "bad").what(), "a.csv: bad");
  EXPECT_STREQ(InputError({"a.csv", 3}, "bad").what(), "a.csv:3: bad");
  EXPECT_STREQ(InputError({"a.csv", 3, 14}, "bad").what(), "a.csv:3:14: bad");
  EXPECT_STREQ(InputError({"", 3}, "bad").what(), "line 3: bad");
}

TEST(Suggestion, FindsMisspellingsAndAbbreviations) {
  const std::vector<std::string> known{"type", "width", "depth", "HO", "HOmod", "round-robin"};
  EXPECT_EQ(suggestion("widht", known), " Did you mean 'width'?");
  EXPECT_EQ(closest("DEPTH", known), "depth");
  EXPECT_EQ(closest("dept", known), "depth");
  EXPECT_EQ(closest("homod", known), "HOmod");
  EXPECT_EQ(closest("round", known), "round-robin");
  EXPECT_EQ(closest("width_of_model", known), "width");
  EXPECT_EQ(closest("", known), std::nullopt);
}

TEST(Suggestion, ListsTheChoicesWhenNothingIsClose) {
  EXPECT_EQ(suggestion("x", {"a", "b", "c"}), " Choose from: a, b, c.");
  EXPECT_EQ(suggestion("x", {}), "");
  EXPECT_EQ(suggestion("x", std::vector<std::string>(100, "a")),
            " Choose from: a, a, a, a, a, a, a, a, a, a, a, a and 88 more.");
}

TEST(Suggestion, UndoesAnySingleSlip) {
  const std::vector<std::string> known{"partition", "semantics", "digest", "until", "seed"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::string& name = known[random() % known.size()];
    std::string typed = name;
    const std::size_t at = random() % (name.size() - 1);
    const char letter = static_cast<char>('a' + random() % 26);
    switch (random() % 4) {
      case 0:
        typed.erase(at, 1);
        break;
      case 1:
        typed.insert(at, 1, letter);
        break;
      case 2:
        typed[at] = letter;
        break;
      default:
        std::swap(typed[at], typed[at + 1]);
    }
    ASSERT_EQ(closest(typed, known), name) << typed;
  }
}

}  // namespace
}  // namespace exadevs::text
