#include "mpi/groups.hpp"
#include "support/comparison.hpp"
#include "support/faults.hpp"
#include "support/reference.hpp"

#include <gmock/gmock.h>

// Runs under mpirun. No test may leave early on one rank, as the others would wait for it.
namespace exadevs::test {
namespace {

Job& job() {
  static Job job;
  return job;
}

constexpr std::array partitions{"round-robin", "blocks", "metis", "auto"};

TEST(Launched, HasTheRanksItWasStartedWith) {
  const char* const expected = std::getenv("EXADEVS_TEST_RANKS");
  ASSERT_NE(expected, nullptr);
  EXPECT_EQ(std::to_string(job().ranks()), expected);
}

TEST(Launched, RandomModelsAgreeWithTheReference) {
  for (std::uint64_t seed = 0; seed < seeds(16); ++seed) {
    const Blueprint blueprint = random_blueprint(seed);
    const auto model = [&] { return build(blueprint); };
    const RunOptions options = options_of(blueprint, partitions.at(seed % partitions.size()));
    const auto watch = static_cast<Watch>(seed % 3);
    const Outcome outcome = run_watched(job(), model, options, watch).first;
    if (job().rank() == 0)
      EXPECT_EQ(difference(seen(run_reference(blueprint), watch), outcome), "") << "seed " << seed;
  }
}

TEST(Launched, FailuresGiveTheSameMessageOnEveryRank) {
  for (const Fault& fault : faults()) {
    const RunOptions options{.settings = fault.settings, .partition = "round-robin"};
    EXPECT_EQ(failure_of(job(), fault.build, options), fault.message);
  }
}

TEST(Launched, PacketsOfAnySizeArriveWhole) {
  // The transport cuts packets into pieces of 64 KiB; one of these sizes fills a piece exactly.
  std::vector<std::size_t> sizes{0, 1'000'000};
  for (std::size_t size = 65'536 - 100; job().ranks() == 2 && size <= 65'536; ++size)
    sizes.push_back(size);
  for (const std::size_t size : sizes) {
    const auto model = [size] { return text_ring(size, 1, 1); };
    const Outcome outcome =
        run_watched(job(), model, {.partition = "blocks"}, Watch::nothing).first;
    if (job().rank() == 0)
      EXPECT_THAT(outcome.results, testing::ElementsAre(" hops=6", " damaged=0")) << size;
  }
}

TEST(Launched, GroupsRunModelsOfTheirOwn) {
  for (const unsigned size : {1, 2, 3, 7}) expect_independent_groups(job(), size);
}

TEST(Launched, ClosingDropsPacketsThatWereNeverReceived) {
  const auto group = job().transport().split(job().ranks());
  if (group->ranks() > 1)
    group->send((group->rank() + 1) % group->ranks(), {}, std::string(1'000'000, 'x'));
  group->close();
  EXPECT_FALSE(job().transport().poll().has_value());
}

}  // namespace
}  // namespace exadevs::test

int main(int count, char** arguments) {
  testing::InitGoogleTest(&count, arguments);
  const int status = RUN_ALL_TESTS();
  exadevs::test::job().finish();
  return status;
}
