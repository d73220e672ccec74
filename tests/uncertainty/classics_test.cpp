#include <exadevs/core/error.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/models/detail/entries.hpp>

#include "support/comparison.hpp"
#include "uncertainty/support.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>

namespace exadevs::test {
namespace {

using Ranges = std::map<std::string, std::vector<Interval>>;

/// Widens the ranges of these outputs' times, among the trajectories with the same values.
void include(Ranges& ranges, const std::vector<TimedMessage>& outputs) {
  std::string values;
  for (const TimedMessage& output : outputs) values += output.value + ' ';
  std::vector<Interval>& known = ranges[values];
  for (std::size_t at = 0; at < outputs.size(); ++at)
    at < known.size() ? known[at].include(outputs[at].time) : known.push_back(outputs[at].time);
}

std::string ranges_text(const Ranges& ranges) {
  std::string text;
  for (const auto& [values, times] : ranges) {
    text += values;
    for (const Interval& time : times) text += time.to_string();
    text += '\n';
  }
  return text;
}

/// With whole numbers everywhere and n uncertain times, the multiples of 1 / (n + 1) meet every
/// case, and an end that is not whole on that grid stands for an open whole one.
Ranges on_grid(const ModelEntry& model, const std::vector<UncertainEvent>& events,
               const ExploreOptions& options) {
  std::vector<ExactInput> inputs(1);
  for (const auto& [interval, port, value] : events) {
    for (const ExactInput& input : std::exchange(inputs, {})) {
      for (const Time& time : grid_in(interval, static_cast<int>(events.size()) + 1))
        inputs.emplace_back(input).events.push_back({time, port, value});
    }
  }
  Ranges ranges;
  for (const ExactInput& input : inputs)
    include(ranges, run_exactly(model, input, options).outputs);
  for (auto& [values, times] : ranges) {
    for (Interval& time : times)
      time = {time.lower.floor(), -(-time.upper).floor(), !time.lower.is_integer(),
              !time.upper.is_integer()};
  }
  return ranges;
}

Ranges in_leaves(const TrajectoryTree& tree) {
  Ranges ranges;
  tree.for_each_leaf([&](const Leaf& leaf) { include(ranges, leaf.outputs); });
  return ranges;
}

TEST(Explore, BoundsAreTightAndTheirEndsRightlyOpenOrClosed) {
  for (std::uint64_t seed = 0; seed < seeds(8); ++seed) {
    std::mt19937_64 random(seed);
    const bool is_light = seed % 2 == 0;
    std::vector<UncertainEvent> events;
    for (int number = 0; number < 3; ++number) {
      const int lower = static_cast<int>(random() % 2) + (is_light ? 4 * number : 0);
      events.push_back({{lower, lower + 1 + random() % 2, random() % 2 == 0, random() % 2 == 0},
                        is_light ? "button" : "in",
                        std::to_string(number)});
    }
    const ModelEntry model = is_light ? models::traffic_light_entry() : models::processor_entry();
    const ExploreOptions options = options_with(events, {.until = 29});
    EXPECT_EQ(ranges_text(in_leaves(explore_alone(model, options).tree)),
              ranges_text(on_grid(model, events, options)))
        << seed;
  }
}

Time (*echo_function)(const Time&) = nullptr;

/// Sends the time of each input back, changed by that function.
struct Echo {
  struct Ports {
    Input<int> in{"in"};
    Output<Time> out{"out"};
  };

  std::optional<Time> heard;

  Time time_advance() const { return heard ? 1 : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(*heard); }
  void internal() { heard.reset(); }
  void external(const Ports& /*ports*/, Context& context) { heard = echo_function(context.now()); }

  static ModelEntry entry() {
    return {.name = "echo", .build = [](const Arguments&) -> Model {
              Coupled<Ports> top;
              const auto echo = top.add("echo", Echo{});
              top.connect(top->in, echo->in);
              top.connect(echo->out, top->out);
              return top;
            }};
  }
};

/// What the echo says of an input in [2,3]: its leaves' values, or the error.
std::string echoed(Time (*function)(const Time&), ExploreOptions::Method method) {
  echo_function = function;
  try {
    std::string values;
    const ExploreOptions options = options_with({{{2, 3}, "in", "1"}}, {.method = method});
    for (const Leaf& leaf : leaves_of(explore_alone(Echo::entry(), options).tree))
      values += leaf.outputs.at(0).value + ' ';
    return values;
  } catch (const ModelError& error) {
    return error.what();
  }
}

TEST(Explore, WhatIsNotLinearIsAnErrorOrBounded) {
  using enum ExploreOptions::Method;
  const auto is_refused =
      testing::AllOf(testing::HasSubstr("model 'echo'"), testing::HasSubstr("[2,3]"),
                     testing::HasSubstr("--method bounds"));
  const auto square = [](const Time& time) { return time * time; };
  EXPECT_THAT(echoed(square, exact), is_refused);
  EXPECT_EQ(echoed(square, bounds), "[4,9] ");

  const auto inverse = [](const Time& time) { return 6 / time; };
  EXPECT_THAT(echoed(inverse, exact), is_refused);
  EXPECT_EQ(echoed(inverse, bounds), "[2,3] ");

  const auto hidden = [](const Time& time) noexcept {
    return Time::nearest(time.to_double(), 1_ms);
  };
  EXPECT_THAT(echoed(hidden, exact), is_refused);
  EXPECT_THAT(echoed(hidden, bounds), testing::HasSubstr("apply_monotone"));
  EXPECT_THAT(echoed([](const Time& time) { return Time(time.to_string().size()); }, exact),
              is_refused);

  const auto power = [](const Time& time) {
    return apply_monotone("power", time, [](const Time& known) {
      return Time::nearest(std::exp2(known.to_double()), 1_ms);
    });
  };
  EXPECT_THAT(echoed(power, exact), is_refused);
  EXPECT_EQ(echoed(power, bounds), "[4,8] ");
}

TEST(Explore, RoundingAndComparingForkExactly) {
  const auto exact = ExploreOptions::Method::exact;
  EXPECT_EQ(echoed([](const Time& time) { return time % 0.4_s; }, exact),
            "[0,0.4) [0,0.4) [0,0.2] ");
  // Where the time is just 2.5, even its square is known.
  EXPECT_EQ(echoed([](const Time& time) { return time == 2.5_s ? time * time : time; }, exact),
            "[2,2.5) 6.25 (2.5,3] ");
}

/// Each press races the end of a 5 s orange, and the one after it makes the race irrelevant.
std::vector<UncertainEvent> racing_presses(int count) {
  std::vector<UncertainEvent> events;
  for (int at = 0; at < count; ++at) events.push_back({{5 * at + 1, 5 * at + 3}, "button", "1"});
  return events;
}

TEST(Explore, EventsThatStopMatteringDoNotMultiplyTheWork) {
  std::vector<UncertainEvent> events;
  // Thirty pairs, each of which leaves the light white, and so starts the same cycle again.
  for (int pair = 0; pair < 30; ++pair) {
    events.push_back({{40 * pair + 1, 40 * pair + 3}, "button", "1"});
    events.push_back({{40 * pair + 7, 40 * pair + 9}, "button", "1"});
  }
  const ModelEntry model = models::traffic_light_entry();
  const ExploreOptions options = options_with(events, {.until = 1200});
  const TrajectoryTree tree = explore_alone(model, options).tree;
  EXPECT_TRUE(tree.is_complete());
  EXPECT_LT(tree.size(), 30U * 20);

  const Ranges ranges = in_leaves(tree);
  ASSERT_EQ(ranges.size(), 1U);
  const std::vector<Interval>& times = ranges.begin()->second;
  ASSERT_EQ(times.size(), 60U);
  for (int pair = 0; pair < 30; ++pair) {
    EXPECT_EQ(times[2 * pair], (Interval{40 * pair + 6, 40 * pair + 13, false, true}));
    EXPECT_EQ(times[2 * pair + 1], (Interval{40 * pair + 22, 40 * pair + 28, false, true}));
  }
  for (const Leaf& leaf : leaves_of(tree))
    EXPECT_TRUE(lands_in(run_exactly(model, leaf.witness.value(), options), leaf));
}

TEST(Explore, FoldedLeavesStillHoldEveryRun) {
  const ModelEntry model = models::traffic_light_entry();
  const std::vector<UncertainEvent> events = racing_presses(30);
  const ExploreOptions options = options_with(events, {.until = 200});
  const TrajectoryTree tree = explore_alone(model, options).tree;
  const std::vector<Leaf> leaves = leaves_of(tree);
  ASSERT_EQ(tree.leaf_count(), leaves.size());
  std::mt19937_64 random(1);
  for (int left = 100; left > 0; --left) {
    ExactInput input;
    for (const auto& [time, port, value] : events)
      input.events.push_back(
          {time.lower + Time::ratio(static_cast<int>(random() % 5), 2), port, value});
    ASSERT_TRUE(lands_in_any(run_exactly(model, input, options), leaves));
  }
}

TEST(Explore, EqualEventsAreNotToldApart) {
  const std::vector<UncertainEvent> events(9, {{1, 3}, "button", "1"});
  const TrajectoryTree tree =
      explore_alone(models::traffic_light_entry(), options_with(events, {.until = 30})).tree;
  EXPECT_LT(tree.size(), 200U);
  EXPECT_EQ(ranges_text(in_leaves(tree)), "walk wait [6,8][21,23]\n");
}

TEST(Explore, AnswersAgreeWithRunsAndTheirWitnessesReplay) {
  const ModelEntry model = models::traffic_light_entry();
  const std::vector<UncertainEvent> events = racing_presses(2);
  ExploreOptions options = options_with(events, {.until = 40});
  for (int halves = 10; halves < 60; ++halves) {
    options.questions.push_back({Question::Kind::state, "sign", {}, Time::ratio(halves, 2)});
    options.questions.push_back({Question::Kind::before, "sign", "wait", Time::ratio(halves, 2)});
  }
  const auto outcome_of = [](const Trajectory& run, const Question& question) {
    const bool is_state = question.kind == Question::Kind::state;
    std::string outcome = is_state ? "(none)" : "no";
    for (const auto& [port, value, time] : run.outputs) {
      if (is_state && time.lower <= question.time) outcome = value;
      if (!is_state && time.lower < question.time && value == "wait") outcome = "yes";
    }
    return outcome;
  };
  std::vector<Trajectory> runs;
  for (const Time& first : grid_in(events[0].time, 4)) {
    for (const Time& second : grid_in(events[1].time, 4))
      runs.push_back(
          run_exactly(model, {{{first, "button", "1"}, {second, "button", "1"}}, {}}, options));
  }
  const std::vector<Answer> answers = explore_alone(model, options).answers;
  for (std::size_t at = 0; at < answers.size(); ++at) {
    const Question& question = options.questions[at];
    std::set<std::string> expected;
    for (const Trajectory& run : runs) expected.insert(outcome_of(run, question));
    std::set<std::string> found;
    for (const auto& [text, witness] : answers[at].outcomes) {
      found.insert(text);
      EXPECT_EQ(outcome_of(run_exactly(model, witness.value(), options), question), text) << at;
    }
    EXPECT_EQ(found, expected) << at;
    EXPECT_EQ(answers[at].verdict, expected.size() > 1       ? Answer::Verdict::possibly
                                   : expected.contains("no") ? Answer::Verdict::never
                                                             : Answer::Verdict::always);
  }
}

TEST(Explore, AnIncompleteTreeNeverClaimsWhatTheWholeOneDenies) {
  ExploreOptions options = options_with(racing_presses(3), {.until = 40});
  for (int time = 5; time < 40; time += 3) {
    options.questions.push_back({Question::Kind::state, "light", {}, time});
    options.questions.push_back({Question::Kind::before, "sign", "walk", time});
  }
  const Exploration whole = explore_alone(models::traffic_light_entry(), options);
  std::size_t claims = 0;
  for (options.max_nodes = 1; options.max_nodes < whole.tree.size(); ++options.max_nodes) {
    const Exploration part = explore_alone(models::traffic_light_entry(), options);
    ASSERT_FALSE(part.tree.is_complete());
    ASSERT_LE(part.tree.size(), options.max_nodes);
    for (std::size_t at = 0; at < part.answers.size(); ++at) {
      if (part.answers[at].verdict == Answer::Verdict::possibly) continue;
      EXPECT_EQ(part.answers[at].verdict, whole.answers[at].verdict);
      ++claims;
    }
  }
  EXPECT_GT(claims, 0U);
}

}  // namespace
}  // namespace exadevs::test
