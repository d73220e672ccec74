#include "support/cluster.hpp"
#include "support/comparison.hpp"
#include "support/reference.hpp"
#include "uncertainty/support.hpp"

#include <gmock/gmock.h>

#include <random>

// Random coupled C++ models with uncertain input, against the naive simulator.
namespace exadevs::test {
namespace {

struct Case {
  explicit Case(std::uint64_t seed) : blueprint(random_blueprint(seed)) {
    std::mt19937_64 random(seed);
    for (Blueprint::Network& network : blueprint.networks) {
      for (Blueprint::Member& member : network.members) {
        for (Automaton& automaton : member.automata) {
          automaton.only_compares_times = true;
          automaton.fuel = 1 + automaton.fuel % 4;
        }
      }
    }
    blueprint.feeds.clear();
    const auto halves = [&](int most) {
      return Time::ratio(static_cast<int>(random() % (most + 1)), 2);
    };
    for (int left = 2 + static_cast<int>(random() % 2); left > 0; --left) {
      const Time lower = halves(4);
      const Interval time{lower, lower + 0.5_s + halves(2), random() % 3 == 0, random() % 3 == 0};
      const std::size_t port = random() % 3;
      const char* value = inputs_of(Species::mixer)[port].payload == Payload::text ? "word"
                          : random() % 3 == 0                                      ? "[1,2]"
                                                                                   : "7";
      events.push_back({time, inputs_of(Species::mixer)[port].name, value});
    }
    blueprint.until = std::min<Time>(blueprint.until, 4);
    options = options_with(events, {.settings = {.semantics = blueprint.semantics},
                                    .until = blueprint.until,
                                    .max_nodes = 400});
  }

  ModelEntry entry() const {
    return {.name = "random", .build = [this](const Arguments&) { return build(blueprint); }};
  }

  Trajectory on_reference(const ExactInput& input) const {
    Blueprint fed = blueprint;
    const std::vector<PortSpec>& ports = inputs_of(Species::mixer);
    for (const auto& [time, name, value] : input.events) {
      const std::size_t port = std::ranges::find(ports, name, &PortSpec::name) - ports.begin();
      fed.feeds.push_back(
          {time, {port, value == "word" ? Value(value) : Value(std::stoll(value))}});
    }
    Trajectory trajectory;
    // A line is "TIME#STEP => PORT=VALUE@SENDER".
    for (const std::string& line : run_reference(fed).outputs) {
      const std::size_t port = line.find(" => ") + 4;
      const std::size_t value = line.find('=', port) + 1;
      trajectory.outputs.push_back({line.substr(port, value - port - 1),
                                    line.substr(value, line.rfind('@') - value),
                                    {Time::parse(line.substr(0, line.find('#')))}});
    }
    return trajectory;
  }

  ExactInput sample(std::mt19937_64& random) const {
    ExactInput input;
    for (const auto& [time, port, value] : events) {
      const std::vector<Time> grid = grid_in(time, time.upper - time.lower > 1 ? 2 : 12);
      input.events.push_back({grid[random() % grid.size()], port,
                              value == "[1,2]" ? std::to_string(1 + random() % 2) : value});
    }
    return input;
  }

  Blueprint blueprint;
  std::vector<UncertainEvent> events;
  ExploreOptions options;
};

TEST(RandomUncertainModels, WitnessesReplayAndSamplesLandInALeaf) {
  std::size_t outputs = 0;
  std::size_t forked = 0;
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    Case one(seed);
    const TrajectoryTree exact = explore_alone(one.entry(), one.options).tree;
    if (!exact.is_complete()) continue;
    const std::vector<Leaf> leaves = leaves_of(exact);
    ASSERT_EQ(exact.leaf_count(), leaves.size());
    forked += leaves.size() > 1 ? 1 : 0;
    for (std::size_t at = 0; at < leaves.size(); at += 1 + leaves.size() / 20) {
      ASSERT_TRUE(lands_in(one.on_reference(leaves[at].witness.value()), leaves[at])) << seed;
      outputs += leaves[at].outputs.size();
    }
    one.options.method = ExploreOptions::Method::bounds;
    one.options.max_nodes *= 2;
    const TrajectoryTree bounds = explore_alone(one.entry(), one.options).tree;
    const std::vector<Leaf> bounded = leaves_of(bounds);
    std::mt19937_64 random(seed);
    for (int left = 10; left > 0; --left) {
      const Trajectory trajectory = one.on_reference(one.sample(random));
      ASSERT_TRUE(lands_in_any(trajectory, leaves)) << seed;
      ASSERT_TRUE(!bounds.is_complete() || lands_in_any(trajectory, bounded)) << seed;
    }
  }
  EXPECT_GT(forked, 15U);
  EXPECT_GT(outputs, 500U);
}

TEST(RandomUncertainModels, TheTreeIsTheSameForAllRanksGroupsAndPartitions) {
  const std::array<const char*, 4> partitions{"auto", "blocks", "round-robin", "metis"};
  for (std::uint64_t seed = 0; seed < seeds(16); ++seed) {
    Case one(seed);
    one.options.max_nodes = 60;
    if (seed % 3 == 0) one.options.method = ExploreOptions::Method::bounds;
    const std::string expected = text_of(explore_alone(one.entry(), one.options).tree);
    const unsigned ranks = 2 + seed % 4;
    one.options.group_size = 1 + (seed / 2 + 1) % ranks;
    one.options.partition = partitions.at(seed / 3 % partitions.size());
    std::string found;
    on_cluster(ranks, Weather::random(seed), [&](Job& job) {
      if (const auto exploration = explore(job, one.entry(), Arguments({}, {}), one.options))
        found = text_of(exploration->tree);
    });
    ASSERT_EQ(found, expected) << seed;
  }
}

}  // namespace
}  // namespace exadevs::test
