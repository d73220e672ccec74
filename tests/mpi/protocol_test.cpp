#include <exadevs/core/error.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include "mpi/groups.hpp"
#include "support/cluster.hpp"
#include "support/comparison.hpp"
#include "support/faults.hpp"
#include "support/reference.hpp"
#include "text/support.hpp"

#include <gmock/gmock.h>

// Failures, limits and partitions, on a simulated cluster.
namespace exadevs::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using text::error_of;
using text::ScratchFile;

/// Calls `program` on every rank of clusters of several sizes, under several partitions.
void on_layouts(const std::function<void(Job&, RunOptions)>& program) {
  std::uint64_t seed = 0;
  for (const unsigned ranks : {1, 2, 3, 5}) {
    for (const std::string partition : {"auto", "blocks", "round-robin"}) {
      for (std::uint64_t left = seeds(1); left > 0; --left) {
        const std::string layout = std::to_string(ranks) + " ranks, " + partition;
        EXPECT_NO_THROW(on_cluster(ranks, Weather::random(++seed), [&](Job& job) {
          SCOPED_TRACE(layout);
          program(job, {.partition = partition});
        })) << layout;
        if (testing::Test::HasFailure()) return;
      }
    }
  }
}

std::pair<Outcome, Summary> run_on(unsigned ranks, const Model& model, const RunOptions& options,
                                   const Weather& weather = Weather::random(1)) {
  std::pair<Outcome, Summary> first;
  on_cluster(ranks, weather, [&](Job& job) {
    const auto own = run_watched(
        job, [&] { return model; }, options, Watch::nothing);
    if (job.rank() == 0) first = own;
  });
  return first;
}

class Failures : public testing::TestWithParam<Fault> {};

TEST_P(Failures, GiveTheSameMessageEverywhere) {
  const Fault& fault = GetParam();
  EXPECT_EQ(error_of<ModelError>([&] {
              Simulator simulator(fault.build(), fault.settings);
              simulator.run();
              simulator.results();
            }),
            fault.message);
  on_layouts([&](Job& job, RunOptions options) {
    options.settings = fault.settings;
    options.digest = job.ranks() == 3 && fault.name != "loop_of_one";
    EXPECT_EQ(failure_of(job, fault.build, options), fault.message);
  });
}

INSTANTIATE_TEST_SUITE_P(Models, Failures, testing::ValuesIn(faults()),
                         testing::PrintToStringParamName());

TEST(Failure, LeavesTheSameRecordsOnEveryLayout) {
  for (const Fault& fault : faults()) {
    if (fault.name != "external" && fault.name != "output_without_lookahead") continue;
    Outcome::Lines alone;
    on_layouts([&](Job& job, RunOptions options) {
      Outcome outcome;
      Logger logger(outcome, true);
      options.recorders = {&logger};
      EXPECT_EQ(failure_of(job, fault.build, options), fault.message);
      if (job.ranks() == 1) alone = outcome.log;
      if (job.rank() == 0) EXPECT_EQ(outcome.log, alone);
    });
    EXPECT_GT(alone.size(), 20U);
  }
}

TEST(Failure, AfterUntilIsNotMet) {
  const Fault& fault = *std::ranges::find(faults(), "output", &Fault::name);
  on_layouts([&](Job& job, RunOptions options) {
    options.until = 2 - 1_fs / 1'000'000;
    EXPECT_EQ(failure_of(job, fault.build, options), "no error");
  });
}

TEST(Failure, RanksThatBuildDifferentModelsAreRefused) {
  on_cluster(3, {}, [](Job& job) {
    const auto build = [&] { return text_ring(1, 1, job.rank() == 2 ? 2 : 1); };
    EXPECT_THAT(failure_of(job, build, {}), HasSubstr("ranks 0 and 2 built different models"));
  });
}

TEST(Failure, InBuildingOnOneRankReachesAll) {
  on_cluster(3, {}, [](Job& job) {
    const auto build = [&] {
      return job.rank() == 1 ? throw InputError("no") : text_ring(1, 1, 1);
    };
    EXPECT_EQ(error_of([&] { run(job, build); }), "no");
  });
}

/// Throws `Error` in one of its functions; in those that see events, from time 4 on.
template <class Error>
struct BrokenRecorder : Recorder {
  BrokenRecorder(std::string function, Error error) : broken(std::move(function)), error(error) {}

  void call(const std::string& function, const Time& time = 4) const {
    if (function == broken && time >= 4) throw error;
  }
  bool watches_transitions() const override { return true; }
  void format(const Transition& transition, std::string& record) override {
    call("format", transition.time);
    record = "x";
  }
  void open() override { call("open"); }
  void write(const Time& time, std::string_view /*record*/) override { call("write", time); }
  void close() override { call("close"); }

  std::string broken;
  Error error;
};

template <class Error>
void expect_recorder_failure(const std::string& function, const Error& error,
                             const testing::Matcher<std::string>& message) {
  std::string alone;
  on_layouts([&](Job& job, RunOptions options) {
    BrokenRecorder<Error> recorder(function, error);
    options.recorders = {&recorder};
    const std::string own = failure_of(
        job, [] { return text_ring(1, 50, 1); }, options);
    if (job.ranks() == 1) alone = own;
    EXPECT_EQ(own, alone) << function;
  });
  EXPECT_THAT(alone, message) << function;
}

TEST(BrokenRecorder, EndsTheRunEverywhere) {
  for (const char* function : {"open", "format", "write", "close"})
    expect_recorder_failure(function, std::runtime_error("disk full"), HasSubstr("disk full"));
}

TEST(BrokenRecorder, MayThrowAnything) {
  for (const char* function : {"open", "format", "write", "close"})
    expect_recorder_failure(function, 7, HasSubstr("not a std::exception"));
}

TEST(BrokenRecorder, IsToldOfWithTheTransitionItFailedOn) {
  expect_recorder_failure("format", std::runtime_error("odd state"),
                          AllOf(HasSubstr("'ring[4]'"), HasSubstr("time 4")));
}

/// Sends `left` messages, one a second, and counts what it gets.
template <class Payload>
struct Station {
  struct Ports {
    Input<Payload> in{"in"};
    Output<Payload> out{"out"};
  };

  std::int64_t left = 0;
  Payload payload = {};
  std::int64_t received = 0;

  Time time_advance() const { return left > 0 ? Time(1) : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(payload); }
  void internal() { --left; }
  void external(const Ports& ports) { received += ports.in.size(); }
  void report(Results& results) const { results.add("received", received); }
};

struct Pointer {
  const int* address = nullptr;
};

/// Two pairs of arrays, each pair joined in another way by messages that hold an address.
Model pointer_pairs() {
  Coupled top;
  const auto a = top.add_array("a", 20, Station<Pointer>{1});
  const auto b = top.add_array("b", 5, Station<Pointer>{1});
  const auto c = top.add_array("c", 20, Station<Pointer>{});
  const auto d = top.add_array("d", 3, Station<Pointer>{});
  top.connect_pairwise(a.slice(0, 19)->out, c.slice(1, 20)->in, 1);
  top.connect(b->out, d->in, 1);
  return top;
}

TEST(Unserializable, MessagesAreNeverCutByAuto) {
  for (const unsigned ranks : {1, 2, 3, 5, 12})
    EXPECT_THAT(run_on(ranks, pointer_pairs(), {}).first.results, ElementsAre(" received=34"));
}

TEST(Unserializable, MessagesOnACutAreRefusedBeforeTheRun) {
  for (const unsigned ranks : {2, 3, 5}) {
    on_cluster(ranks, {}, [](Job& job) {
      EXPECT_THAT(failure_of(job, pointer_pairs, {.partition = "blocks"}),
                  AllOf(HasSubstr("model 'a[0]', before time 0"), HasSubstr("port 'out'"),
                        HasSubstr("port 'in' of model 'c[1]'"), HasSubstr("Pointer")));
    });
  }
}

TEST(Unserializable, StatesAreRefusedBeforeARunWithADigest) {
  on_layouts([](Job& job, RunOptions options) {
    options.digest = true;
    options.partition = "auto";
    EXPECT_THAT(failure_of(job, pointer_pairs, options),
                HasSubstr("model 'a[0]', before time 0: the digest needs its state"));
  });
}

TEST(Protocol, CarriesLargeMessagesRoundAZeroDelayCycle) {
  on_layouts([](Job& job, const RunOptions& options) {
    const auto build = [] { return text_ring(200'000, 3, 0); };
    const Outcome outcome = run_watched(job, build, options, Watch::nothing).first;
    if (job.rank() == 0) EXPECT_THAT(outcome.results, ElementsAre(" hops=18", " damaged=0"));
  });
}

TEST(Protocol, AMessageLargerThanTheAllowedLeadDoesNotStallTheRun) {
  const auto [outcome, summary] = run_on(6, text_ring(6 << 20, 1, 0), {.partition = "blocks"});
  EXPECT_THAT(outcome.results, ElementsAre(" hops=6", " damaged=0"));
  EXPECT_EQ(summary.remote_messages, 6U);
}

TEST(Protocol, RunsAModelWithNoAtomics) {
  const auto [outcome, summary] = run_on(3, Coupled(), {});
  EXPECT_EQ(outcome.end, "passive at 0");
  EXPECT_EQ(summary.ranks.size(), 3U);
}

TEST(Protocol, JumpsOverLongGapsWhateverTheLookahead) {
  Coupled top;
  const auto pair = top.add_array("pair", 2, Station<int>{20});
  top.connect(pair->out, pair->in, 1_fs);
  const auto [outcome, summary] = run_on(2, top, {.partition = "blocks"});
  EXPECT_THAT(outcome.results, ElementsAre(" received=80"));
  EXPECT_EQ(summary.lookahead, 1_fs);
  EXPECT_LT(summary.sync_rounds, 400U);
}

TEST(Protocol, ServesManyNeighboursAndIdleRanks) {
  for (const Time& delay : {Time(0), 0.5_s}) {
    Coupled top;
    const auto all = top.add_array("all", 11, Station<int>{5});
    top.connect(all->out, all->in, delay);
    const auto [outcome, summary] = run_on(13, top, {.partition = "round-robin"});
    EXPECT_THAT(outcome.results, ElementsAre(" received=" + std::to_string(5 * 11 * 11)));
    EXPECT_EQ(summary.remote_messages, 5U * 11 * 10);
    EXPECT_EQ(summary.ranks.back().atomics, 0U);
  }
}

TEST(Protocol, AJobRunsAgainAfterAFailure) {
  const Blueprint blueprint = random_blueprint(1, 2);
  const Outcome expected = run_reference(blueprint);
  const Fault& fault = *std::ranges::find(faults(), "external", &Fault::name);
  on_layouts([&](Job& job, RunOptions options) {
    EXPECT_EQ(failure_of(job, fault.build, options), fault.message);
    options = options_of(blueprint, options.partition);
    const auto model = [&] { return build(blueprint); };
    const Outcome outcome = run_watched(job, model, options, Watch::everything).first;
    if (job.rank() == 0) EXPECT_EQ(difference(expected, outcome), "");
  });
}

/// Measures how many events have been formatted on their rank and not yet followed up.
struct LeadMeter : Recorder {
  bool watches_transitions() const override { return true; }
  void format(const Transition& transition, std::string& record) override {
    if (transition.model.path() == "producer") {
      greatest = std::max(greatest, ++lead);
      record.assign(record_bytes, 'x');
    } else if (record_bytes == 0) {
      --lead;
    }
  }
  void write(const Time& /*time*/, std::string_view /*record*/) override { --lead; }

  std::size_t record_bytes = 0;
  std::int64_t lead = 0;
  std::int64_t greatest = 0;
};

TEST(Protocol, BoundsTheLeadOfAFreeRunningProducer) {
  constexpr std::int64_t events = 16'000;
  constexpr std::size_t bytes = 16 << 10;
  for (const bool through_records : {false, true}) {
    Coupled top;
    const auto consumer = top.add("consumer", Station<std::string>{});
    const auto producer = top.add(
        "producer", Station<std::string>{events, std::string(through_records ? 0 : bytes, 'x')});
    top.connect(producer->out, consumer->in);
    LeadMeter meter;
    meter.record_bytes = through_records ? bytes : 0;
    // With no preemption, the consumer runs only when the producer waits for it.
    const Outcome outcome = run_on(2, top, {.partition = "blocks", .recorders = {&meter}},
                                   {.pause = 1e-4, .preemption = 0})
                                .first;
    EXPECT_THAT(outcome.results, ElementsAre(" received=" + std::to_string(events)));
    EXPECT_GT(meter.greatest, 100);
    EXPECT_LT(meter.greatest, events / 4);
  }
}

/// Two chains of zero delay, declared in turns and joined by a delay.
Model town() {
  Coupled top;
  std::vector<Component<Station<int>::Ports>> links;
  for (std::size_t at = 0; at < 16; ++at) {
    links.push_back(
        top.add((at % 2 == 0 ? "left" : "right") + std::to_string(at / 2), Station<int>{1}));
    if (at >= 2) top.connect(links[at - 2]->out, links[at]->in);
  }
  top.connect(links[14]->out, links[1]->in, 3);
  return top;
}

std::vector<std::uint64_t> loads(const Summary& summary) {
  std::vector<std::uint64_t> atomics;
  for (const RankSummary& rank : summary.ranks) atomics.push_back(rank.atomics);
  return atomics;
}

TEST(Partition, AutoAndMetisKeepZeroDelayNeighboursTogether) {
  for (const char* method : {"auto", "metis"}) {
    const Summary summary = run_on(2, town(), {.partition = method}).second;
    EXPECT_THAT(loads(summary), ElementsAre(8, 8)) << method;
    EXPECT_EQ(summary.lookahead, 3) << method;
    EXPECT_EQ(summary.remote_messages, 1U) << method;
  }
}

TEST(Partition, BlocksAndRoundRobinGoByDeclaration) {
  const Summary blocks = run_on(3, town(), {.partition = "blocks"}).second;
  EXPECT_THAT(loads(blocks), ElementsAre(6, 5, 5));
  EXPECT_EQ(blocks.remote_messages, 5U);
  EXPECT_EQ(run_on(2, town(), {.partition = "round-robin"}).second.remote_messages, 1U);
}

TEST(Partition, AutoSplitsLargeArraysEvenlyAndKeepsPartnersTogether) {
  Coupled top;
  const auto a = top.add_array("a", 1000, Station<int>{1});
  top.connect_pairwise(a->out, top.add_array("b", 1000, Station<int>{})->in);
  const Summary summary = run_on(5, top, {}).second;
  EXPECT_THAT(loads(summary), testing::Each(400));
  EXPECT_EQ(summary.remote_messages, 0U);
}

TEST(Partition, AutoCutsAChainOnceHoweverItIsDeclared) {
  Coupled top;
  const auto third = top.add("third", Station<int>{1});
  const auto first = top.add("first", Station<int>{1});
  const auto fourth = top.add("fourth", Station<int>{1});
  const auto second = top.add("second", Station<int>{1});
  top.connect(first->out, second->in);
  top.connect(second->out, third->in);
  top.connect(third->out, fourth->in);
  const Summary summary = run_on(2, top, {}).second;
  EXPECT_THAT(loads(summary), ElementsAre(2, 2));
  EXPECT_EQ(summary.remote_messages, 1U);
}

TEST(Partition, AMistypedMethodGetsASuggestion) {
  EXPECT_THAT(error_of([] { run_on(2, town(), {.partition = "round-robbin"}); }),
              HasSubstr("'round-robin'"));
}

/// The atomics on each of three ranks when 'solo' and 'box[0:3].cell[0:4]' are placed by `file`.
std::vector<std::uint64_t> loads_under(const std::string& file) {
  Coupled box;
  box.add_array("cell", 4, Station<int>{});
  Coupled top;
  top.add("solo", Station<int>{});
  top.add_array("box", 3, box);
  const ScratchFile scratch(file);
  return loads(run_on(3, top, {.partition = scratch.path}).second);
}

TEST(PartitionFile, NamesComponentsSlicesAndElementsAndLaterLinesWin) {
  EXPECT_THAT(loads_under("model,rank\nsolo,2\nbox,1\n"), ElementsAre(0, 12, 1));
  EXPECT_THAT(loads_under("model,rank\n*,0\nbox[1:3],1\nbox[2].cell[1:3],2\nbox[2].cell[1],0\n"),
              ElementsAre(6, 6, 1));
  EXPECT_THAT(loads_under("model,rank\nsolo,1\n*,2\n"), ElementsAre(0, 0, 13));
}

TEST(PartitionFile, IsReadAsPeopleAndSpreadsheetsWriteIt) {
  for (const char* file : {"solo,2\nbox,1", "\xEF\xBB\xBFRank;Model\r\n2;solo\r\n\r\n1;\"box\"\r\n",
                           "# exadevs partition 1\npath\trank\nsolo\t2.0\n box \t 1\n"})
    EXPECT_THAT(loads_under(file), ElementsAre(0, 12, 1)) << file;
}

TEST(PartitionFile, MistakesNameTheLineAndTheCause) {
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"sollo,0", "'solo'"},
           {"box[0].cel,0", "model 'box[0]' has no component 'cel'"},
           {"box[3],0", "the array has 3 elements"},
           {"box[2:1],0", "out of bounds"},
           {"box[4294967295],0", "out of bounds"},
           {"box[-1],0", "neither an element"},
           {"box[1,0", "neither an element"},
           {"box.cell,0", "name one element"},
           {"solo[0],0", "not an array"},
           {"solo.x,0", "has no components"},
           {"solo,3", "ranks 0 to 2"},
           {"solo,-1", "ranks 0 to 2"},
           {"solo,0.5", "ranks 0 to 2"},
           {"solo,first", "first"}}) {
    const std::string file = "model,rank\n*,0\n" + line + '\n';
    EXPECT_THAT(error_of([&] { loads_under(file); }), AllOf(HasSubstr(":3"), HasSubstr(cause)));
  }
  EXPECT_THAT(error_of([] { loads_under("model,rank\nsolo,0\nbox[0],1\n"); }),
              HasSubstr("no line gives a rank to model 'box[1].cell[0]'"));
  EXPECT_THAT(error_of([] { loads_under("# exadevs partition 2\n*,0\n"); }), HasSubstr("format 2"));
}

TEST(Groups, RunModelsOfTheirOwn) {
  for (const unsigned size : {1, 2, 3, 7})
    on_cluster(5, Weather::random(size), [&](Job& job) { expect_independent_groups(job, size); });
}

}  // namespace
}  // namespace exadevs::test
