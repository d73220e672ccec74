#include <exadevs/core/simulator.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include "support/cluster.hpp"
#include "support/comparison.hpp"
#include "support/reference.hpp"
#include "text/support.hpp"

#include <gtest/gtest.h>

// Random coupled models against the naive reference, in one process and on a simulated cluster.
namespace exadevs::test {
namespace {

template <class Event>
auto logging_to(Logger& logger) {
  return [&logger](const Event& event) {
    std::string record;
    logger.format(event, record);
    logger.write(event.time, record);
  };
}

void feed(Simulator& simulator, const Blueprint::Feed& input) {
  const std::string& port = inputs_of(Species::mixer)[input.letter.port].name;
  std::visit([&]<class T>(const T& value) { simulator.feed(input.time, Input<T>(port), value); },
             input.letter.value);
}

/// Feeds each input only when the clock has almost reached it, and runs step by step.
void run_stepwise(Simulator& simulator, Blueprint blueprint) {
  std::ranges::stable_sort(blueprint.feeds, {}, &Blueprint::Feed::time);
  for (const Blueprint::Feed& input : blueprint.feeds) {
    while (simulator.next_time() < input.time && simulator.next_time() <= blueprint.until)
      simulator.step();
    feed(simulator, input);
  }
  while (simulator.next_time() <= blueprint.until && simulator.step()) continue;
}

Outcome simulate(const Blueprint& blueprint, Watch watch, bool stepwise) {
  Outcome outcome;
  Logger logger(outcome, watch == Watch::everything);
  Simulator simulator(build(blueprint), {.semantics = blueprint.semantics});
  if (watch != Watch::nothing) simulator.on_output(logging_to<TopOutput>(logger));
  if (watch == Watch::everything) simulator.on_transition(logging_to<Transition>(logger));
  if (stepwise) {
    run_stepwise(simulator, blueprint);
  } else {
    for (const Blueprint::Feed& input : blueprint.feeds) feed(simulator, input);
    while (!blueprint.until.is_infinite() && simulator.next_time() <= blueprint.until)
      simulator.run_until(simulator.next_time());
    if (blueprint.until.is_infinite()) simulator.run();
  }
  Summary summary;
  summary.results = simulator.results();
  summary.end_time = simulator.now();
  if (simulator.halted()) {
    summary.stopped_by = Summary::Stop::halt;
    summary.halt_reason = *simulator.halted();
  } else if (!simulator.next_time().is_infinite()) {
    summary.stopped_by = Summary::Stop::until;
    simulator.run_until(blueprint.until);
    summary.end_time = simulator.now();
  }
  outcome.take(summary);
  return outcome;
}

TEST(RandomModels, TheSimulatorAgreesWithTheReference) {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Blueprint blueprint = random_blueprint(seed);
    Outcome expected = run_reference(blueprint);
    expected.halted_by.clear();
    for (const Watch watch : {Watch::everything, Watch::outputs, Watch::nothing}) {
      const bool stepwise = (seed + static_cast<int>(watch)) % 2 == 0;
      ASSERT_EQ(difference(seen(expected, watch), simulate(blueprint, watch, stepwise)), "");
    }
  }
}

TEST(RandomModels, CoverWhatTheyAreMeantTo) {
  std::string all;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Outcome outcome = run_reference(random_blueprint(seed));
    for (const std::string& line : outcome.log) all += line + '\n';
    all += outcome.end;
  }
  for (const char* sign : {" confluent", "#12 ", " => give=[", "=fed", "].m0[1]", "/4294967311",
                           ".000000000000000001#", "halt at", "until at", "passive at"})
    EXPECT_NE(all.find(sign), std::string::npos) << sign;
}

struct Layout {
  unsigned ranks;
  /// "file" stands for a random partition file.
  std::string partition;

  friend void PrintTo(const Layout& layout, std::ostream* out) {
    *out << layout.ranks << '-' << layout.partition;
  }
};

class OnRanks : public testing::TestWithParam<Layout> {};

TEST_P(OnRanks, RandomModelsAgreeWithTheReferenceAndHaveOneDigest) {
  const auto& [ranks, partition] = GetParam();
  // Each layout gets models of its own.
  const std::uint64_t first = 1'000'000 * (100 * std::uint64_t{ranks} + partition.front());
  std::uint64_t remote_messages = 0;
  for (std::uint64_t seed = first; seed < first + seeds(ranks > 5 ? 3 : 20); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Blueprint blueprint = random_blueprint(seed, ranks > 5 ? 3 : 1);
    const Outcome expected = run_reference(blueprint);
    const auto model = [&] { return build(blueprint); };
    Job alone(nullptr);
    const auto digest =
        run_watched(alone, model, options_of(blueprint), Watch::everything).second.digest;

    const text::ScratchFile file(random_partition(blueprint, ranks, seed));
    const RunOptions options =
        options_of(blueprint, partition == "file" ? file.path.string() : partition);
    for (const Watch watch : {Watch::everything, seed % 2 == 0 ? Watch::outputs : Watch::nothing}) {
      ASSERT_NO_THROW(
          on_cluster(ranks, Weather::random(3 * seed + static_cast<int>(watch)), [&](Job& job) {
            const auto [outcome, summary] = run_watched(job, model, options, watch);
            if (job.rank() != 0) return;
            EXPECT_EQ(difference(seen(expected, watch), outcome), "");
            EXPECT_EQ(summary.digest, watch == Watch::everything ? digest : std::nullopt);
            remote_messages += summary.remote_messages;
          }));
    }
    if (HasFailure()) return;
  }
  EXPECT_EQ(remote_messages != 0, ranks > 1);
}

std::vector<Layout> layouts() {
  std::vector<Layout> all{{1, "auto"}, {1, "file"}};
  for (const unsigned ranks : {2, 3, 5, 12}) {
    for (const char* partition : {"auto", "blocks", "round-robin", "metis", "file"})
      all.push_back({ranks, partition});
  }
  return all;
}

INSTANTIATE_TEST_SUITE_P(Layouts, OnRanks, testing::ValuesIn(layouts()));

}  // namespace
}  // namespace exadevs::test
