#include <exadevs/cli/detail/progress_line.hpp>

#include <gtest/gtest.h>

#include <cstdlib>

namespace exadevs::detail {
namespace {

using Updates = std::vector<std::pair<Progress, double>>;

std::string shown(bool is_terminal, const Time& until, const Updates& updates) {
  char* buffer = nullptr;
  std::size_t size = 0;
  std::FILE* stream = open_memstream(&buffer, &size);
  {
    ProgressLine line(stream, is_terminal, until);
    for (const auto& [progress, seconds] : updates) line.update(progress, seconds);
  }
  std::fclose(stream);
  std::string text(buffer, size);
  std::free(buffer);
  return text;
}

TEST(ProgressLine, AShortRunShowsNothing) {
  EXPECT_EQ(shown(true, 100, {{{50, 0, 7}, 0.9}}), "");
  EXPECT_EQ(shown(false, 100, {{{50, 0, 7}, 4.9}}), "");
}

TEST(ProgressLine, ATerminalGetsABarThatIsRedrawnAndErased) {
  EXPECT_EQ(shown(true, 100, {{{25, 0, 7}, 1}, {{26, 0, 8}, 1.1}, {{50, 0, 25'000}, 2}}),
            "\r[####            ] 25%, time 25, 7 transitions, 3 s left\033[K"
            "\r[########        ] 50%, time 50, 25 k transitions, 2 s left\033[K"
            "\r\033[K");
}

TEST(ProgressLine, ALogGetsPlainLines) {
  EXPECT_EQ(shown(false, 100, {{{1, 0, 7}, 5}, {{2, 0, 8}, 9}, {{50, 0, 9}, 10}}),
            "after 5 s: 1%, time 1, 7 transitions, 8 min left\n"
            "after 10 s: 50%, time 50, 9 transitions, 10 s left\n");
}

TEST(ProgressLine, WithoutALimitThereIsNoEstimateAndALongInstantShowsItsStep) {
  EXPECT_EQ(shown(false, Time::infinity(), {{{3, 500, 7}, 5}}),
            "after 5 s: time 3, step 500, 7 transitions, with no --until\n");
}

TEST(ProgressLine, ADayInALogTakesALineEveryTenMinutes) {
  Updates updates;
  for (int second = 0; second < 86'400; ++second) updates.push_back({{1, 0, 1}, 1.0 * second});
  const std::string log = shown(false, 100, updates);
  // At 5, 10, ... 640 s, and every 600 s from then on.
  EXPECT_EQ(std::count(log.begin(), log.end(), '\n'), 8 + (86'399 - 640) / 600);
}

}  // namespace
}  // namespace exadevs::detail
