#include <exadevs/models/catalog.hpp>
#include <exadevs/mpi/run.hpp>

#include "support/cluster.hpp"
#include "support/comparison.hpp"
#include "text/support.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <ctime>
#include <sstream>

namespace exadevs::test {
namespace {

using Counts = std::vector<std::int64_t>;

/// `command` is a model's name and its NAME=VALUE arguments.
Summary run_model(const std::string& command, RunOptions options = {}, unsigned ranks = 1,
                  const std::optional<Weather>& weather = {}) {
  std::istringstream stream(command);
  const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
  const Catalog catalog = models::catalog();
  const ModelEntry& entry = *std::ranges::find(catalog, words[0], &ModelEntry::name);
  const Arguments arguments(entry.parameters, {words.begin() + 1, words.end()});
  options.until = std::min(options.until, entry.until);
  Summary summary;
  on_cluster(ranks, weather.value_or(Weather{.seed = ranks, .latency = 1e-5}), [&](Job& job) {
    const auto build = [&] { return entry.build(arguments); };
    if (const auto own = run(job, build, options)) summary = *own;
  });
  return summary;
}

Counts counts(const Summary& summary, const std::vector<std::string>& names) {
  Counts figures;
  for (const std::string& name : names) {
    for (const Result& result : summary.results) {
      if (result.name == name) figures.push_back(std::get<std::int64_t>(result.figure));
    }
  }
  return figures;
}

Counts devstone_counts(const Summary& summary) {
  return counts(summary, {"atomics", "internal", "external", "messages"});
}

struct Stones {
  std::string type;
  std::int64_t width;
  std::int64_t depth;

  std::string command() const {
    return "devstone type=" + type + " width=" + std::to_string(width) +
           " depth=" + std::to_string(depth);
  }

  Counts formula(std::int64_t events = 1) const {
    const std::int64_t w = width - 1;
    const std::int64_t d = depth - 1;
    const std::int64_t t = width * w / 2;
    const std::int64_t k = d + w * d * (d - 1) / 2;
    std::int64_t atomics = w * d + 1;
    std::int64_t transitions = type == "LI" ? atomics : t * d + 1;
    std::int64_t messages = transitions;
    if (type == "HOmod" && d > 0) {
      atomics = (w + t) * d + 1;
      transitions = 1 + d * w * w + k * (w + t);
      messages = 1 + 2 * w + 2 * w * w * (k - 1) + k * (w * w + w * (w - 1) / 2);
    }
    return {atomics, events * transitions, events * transitions, events * messages};
  }
};

constexpr std::array types{"LI", "HI", "HO", "HOmod"};

TEST(Devstone, CountsFollowTheFormulas) {
  EXPECT_EQ((Stones{"HOmod", 10, 10}.formula()), (Counts{487, 18'712, 18'712, 92'764}));
  for (const char* type : types) {
    for (const std::int64_t width : {1, 2, 3, 4, 10}) {
      for (const std::int64_t depth : {1, 2, 3, 10}) {
        const Stones stones{type, width, depth};
        EXPECT_EQ(devstone_counts(run_model(stones.command())), stones.formula())
            << stones.command();
      }
    }
  }
}

TEST(Devstone, LargeModelsFollowTheFormulas) {
  for (const Stones& stones : {Stones{"LI", 51, 10'001}, Stones{"LI", 50'001, 11},
                               Stones{"HI", 200, 40}, Stones{"HO", 40, 200}, Stones{"HOmod", 20, 4},
                               Stones{"HOmod", 4, 20}, Stones{"HO", 2, 100'000}})
    EXPECT_EQ(devstone_counts(run_model(stones.command())), stones.formula()) << stones.command();
}

TEST(Devstone, EventsThatAreFarApartEachRunTheWholeModel) {
  for (const char* type : types) {
    const Stones stones{type, 4, 3};
    const Summary summary = run_model(stones.command() + " events=7 period=100/3");
    EXPECT_EQ(devstone_counts(summary), stones.formula(7)) << type;
    EXPECT_EQ(summary.end_time, 200);
  }
  EXPECT_EQ(devstone_counts(run_model("devstone width=3 depth=3 events=0")), (Counts{5, 0, 0, 0}));
}

TEST(Devstone, ADelayIsSpentOnEachHopOfAChain) {
  const Stones stones{"HI", 8, 3};
  const Summary summary = run_model(stones.command() + " events=2 period=10 delay=1/7");
  EXPECT_EQ(devstone_counts(summary), stones.formula(2));
  EXPECT_EQ(summary.end_time, 11);
}

// Only a lower bound, which no load on the machine can break.
TEST(Devstone, WorkBurnsProcessorTime) {
  for (const std::string parameter : {"int_work", "ext_work"}) {
    const std::clock_t start = std::clock();
    run_model("devstone type=LI width=4 depth=4 " + parameter + "=5ms");
    EXPECT_GE(std::clock() - start, CLOCKS_PER_SEC * 49 / 1000) << parameter;
  }
}

// Jackson's theorem: each site is an M/M/1 queue with arrival rate 1 / (interval (1 - forward)).
TEST(QueueNetwork, AgreesWithQueueingTheoryOnAnyNumberOfRanks) {
  const std::string command =
      "queue-network sites=32 interval=1 service=0.25 forward=0.5 transit=0.1";
  const Summary summary = run_model(command, {.until = 1000});
  const Counts totals = counts(summary, {"jobs", "visits", "notes"});
  const auto jobs = static_cast<double>(totals.at(0));
  EXPECT_NEAR(jobs, 32 * 1000, 4 * std::sqrt(32 * 1000));
  EXPECT_NEAR(static_cast<double>(totals.at(1)) / jobs, 2, 0.04);
  EXPECT_EQ(totals.at(2), totals.at(0));
  const Result& sojourn = *std::ranges::find(summary.results, "total_sojourn", &Result::name);
  EXPECT_NEAR(std::get<Time>(sojourn.figure).to_double() / jobs, 2 / (4.0 - 2) + 0.1, 0.05);

  const RunOptions brief{.until = 10, .digest = true};
  EXPECT_EQ(run_model(command, brief, 3).digest, run_model(command, brief).digest);
}

// Equal counts of atomics would give the second rank three quarters of the work.
TEST(Devstone, TheAutomaticPartitionBalancesTheWorkOfHOmod) {
  const Summary summary = run_model("devstone type=HOmod width=6 depth=40", {}, 2);
  EXPECT_NEAR(static_cast<double>(summary.ranks.at(0).transitions) /
                  static_cast<double>(summary.transitions),
              0.5, 0.05);
}

TEST(ZeroBurst, OnlyCompleteBagsDeliverBothOutputsTogether) {
  for (const unsigned ranks : {1, 2}) {
    for (const auto& [semantics, state, bags] : {std::tuple{Semantics::parallel, "1", 2},
                                                 {Semantics::classic, "1", 2},
                                                 {Semantics::complete_bags, "0.1", 1}}) {
      const Summary summary = run_model(
          "zero-burst", {.settings = {.semantics = semantics}, .partition = "blocks"}, ranks);
      EXPECT_EQ(std::get<std::string>(summary.results.at(0).figure), state);
      EXPECT_EQ(std::get<std::int64_t>(summary.results.at(1).figure), bags);
    }
  }
}

TEST(Phold, HandlesOneEventAMeanForEachThatItStartsWith) {
  for (const auto& [arguments, expected] : std::vector<std::pair<std::string, double>>{
           {"lps=256", 256 * 200},
           {"lps=64 start_events=8 mean=2 remote=1", 64 * 8 * 200 / 2},
           {"lps=128 lookahead=0 mean=0.5 remote=0", 128 * 200 * 2}}) {
    const Summary summary = run_model("phold " + arguments, {.until = 200});
    // A renewal count varies no more than a Poisson one, and starts up to half an event behind.
    EXPECT_NEAR(counts(summary, {"events"}).at(0), expected, 4 * std::sqrt(expected) + 256);
    EXPECT_EQ(summary.stopped_by, Summary::Stop::until);
  }
  EXPECT_EQ(counts(run_model("phold lps=10 lookahead=1", {.until = 50}), {"events"}), Counts{500});
}

TEST(Phold, SendsTheStatedShareOfEventsElsewhere) {
  const Summary summary = run_model("phold lps=256 remote=0.4", {.until = 100}, 2);
  const auto events = static_cast<double>(counts(summary, {"events"}).at(0));
  EXPECT_NEAR(static_cast<double>(summary.remote_messages) / events, 0.4 / 2, 0.01);
  EXPECT_EQ(summary.lookahead, 0.1_s);
}

TEST(Phold, RefusesAMeanBelowTheLookahead) {
  EXPECT_THAT(text::error_of([] { run_model("phold mean=0.05"); }),
              testing::HasSubstr("mean=0.05"));
}

TEST(TickCounter, ReadsTenEverySecondForAMillionSeconds) {
  EXPECT_EQ(counts(run_model("tick-counter"), {"readings", "lowest", "highest"}),
            (Counts{1'000'000, 10, 10}));
  EXPECT_EQ(counts(run_model("tick-counter fast=0.3", {.until = 9}), {"lowest", "highest"}),
            (Counts{3, 4}));
}

// Short batches ride on the rounds, where long ones and the seeder's later promises overtake them.
TEST(Benchmarks, HaveOneDigestWhenRanksHaveManyNeighbours) {
  for (const auto& [ranks, command] : std::vector<std::pair<unsigned, std::string>>{
           {11, "phold lps=200 lookahead=0 resolution=0.25"},
           {13, "phold lps=9000 remote=1"},
           {16, "phold lps=1500"},
           {12, "devstone type=LI width=9 depth=13 events=300 period=0.001 delay=0.0025"}}) {
    const RunOptions options{.until = 0.5_s, .digest = true};
    const auto digest = run_model(command, options).digest;
    for (std::uint64_t seed = 0; seed < seeds(4); ++seed) {
      EXPECT_EQ(run_model(command, options, ranks, Weather::random(seed + ranks)).digest, digest)
          << command << ", seed " << seed;
    }
  }
}

TEST(Benchmarks, HaveOneDigestOnEveryLayout) {
  for (const char* command :
       {"devstone type=LI width=5 depth=6", "devstone type=HI width=6 depth=5 events=3 delay=0.1",
        "devstone type=HO width=6 depth=5 events=3 period=1/3 delay=0.1",
        "devstone type=HOmod width=4 depth=4", "phold lps=24 start_events=2",
        "phold lps=24 lookahead=0 resolution=0.5", "tick-counter"}) {
    RunOptions options{.until = 4, .digest = true};
    const Summary alone = run_model(command, options);
    for (const unsigned ranks : {2, 3, 5}) {
      for (const char* partition : {"auto", "blocks", "round-robin", "metis"}) {
        options.partition = partition;
        const Summary summary = run_model(command, options, ranks);
        EXPECT_EQ(summary.digest, alone.digest) << command << ", " << ranks << ' ' << partition;
        EXPECT_EQ(summary.end_time, alone.end_time);
      }
    }
    options.settings.seed = 2;
    const bool is_random = std::string_view(command).starts_with("phold");
    EXPECT_EQ(run_model(command, options).digest != alone.digest, is_random) << command;
  }
}

}  // namespace
}  // namespace exadevs::test
