#include <exadevs/core/error.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/core/simulator.hpp>

#include "support/outcome.hpp"
#include "text/support.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>
#include <set>

namespace exadevs::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using text::error_of;

template <class T>
struct Pipe {
  Input<T> in{"in"};
  Output<T> out{"out"};
};

/// Adds up its input, and gives the sum a second after the last. A negative sum throws.
struct Adder {
  using Ports = Pipe<int>;

  int sum = 0;
  bool is_due = false;

  Time time_advance() const { return is_due ? Time(1) : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(sum); }
  void internal() { is_due = false; }
  void external(const Ports& ports) {
    for (const int value : ports.in) sum += value;
    if (sum < 0) throw std::runtime_error("overdrawn");
    is_due = true;
  }
};

template <class M>
auto wrapped(const M& model) {
  Coupled<Pipe<int>> top;
  const auto inner = top.add("inner", model);
  top.connect(top->in, inner->in);
  top.connect(inner->out, top->out);
  return top;
}

class Stepping : public testing::Test {
 protected:
  Stepping() {
    simulator.on_output([this](const TopOutput& output) {
      outputs.push_back(output.time.to_string() + ':' + output.message.value.text());
    });
  }
  int sum() const { return simulator.state("inner").get<Adder>()->sum; }

  Coupled<Pipe<int>> top = wrapped(Adder{});
  Simulator simulator{top};
  std::vector<std::string> outputs;
};

TEST_F(Stepping, GoesOneStepAtATime) {
  EXPECT_FALSE(simulator.step());
  simulator.feed(2, top->in, 5);
  EXPECT_EQ(simulator.next_time(), 2);
  EXPECT_TRUE(simulator.step());
  EXPECT_EQ(sum(), 5);
  EXPECT_EQ(simulator.now(), 2);
  EXPECT_TRUE(outputs.empty());
  EXPECT_TRUE(simulator.step());
  EXPECT_THAT(outputs, ElementsAre("3:5"));
  EXPECT_FALSE(simulator.step());
  EXPECT_EQ(simulator.now(), 3);
}

TEST_F(Stepping, UntilIsInclusiveAndMovesTheClock) {
  simulator.feed(0, top->in, 1);
  simulator.run_until(1 - 1_fs / 1'000'000);
  EXPECT_TRUE(outputs.empty());
  simulator.run_until(1);
  EXPECT_THAT(outputs, ElementsAre("1:1"));
  simulator.run_until(7);
  simulator.run_until(2);
  EXPECT_EQ(simulator.now(), 7);
  EXPECT_THAT(error_of([&] { simulator.feed(6, top->in, 1); }), HasSubstr("the clock is at 7"));
}

TEST_F(Stepping, AnInputForTheCurrentInstantTakesItsNextStep) {
  std::vector<std::int64_t> steps;
  simulator.on_transition([&](const Transition& transition) { steps.push_back(transition.step); });
  for (const int value : {1, 2, 3}) {
    simulator.feed(4, top->in, value);
    simulator.run_until(4);
  }
  EXPECT_THAT(steps, ElementsAre(0, 1, 2));
  EXPECT_EQ(sum(), 6);
}

TEST_F(Stepping, AnObserverCanFeedTheModel) {
  simulator.on_output([&](const TopOutput& output) {
    simulator.feed(output.time, top->in, *output.message.value.get<int>());
  });
  simulator.feed(0, top->in, 1);
  simulator.run_until(4);
  EXPECT_THAT(outputs, ElementsAre("1:1", "2:2", "3:4", "4:8"));
}

TEST_F(Stepping, RefusesInputsAndPathsThatDoNotFit) {
  EXPECT_THAT(error_of([&] { simulator.feed(1, Input<int>("inn"), 1); }), HasSubstr("'in'"));
  EXPECT_THAT(error_of([&] { simulator.feed(1, Input<double>("in"), 1); }),
              HasSubstr("int, not double"));
  EXPECT_THROW(simulator.feed(Time::infinity(), top->in, 1), InputError);
  EXPECT_THROW(simulator.feed(-1, top->in, 1), InputError);
  EXPECT_THAT(error_of([&] { simulator.state("iner"); }), HasSubstr("'inner'"));
  EXPECT_EQ(simulator.state("inner").get<int>(), nullptr);
}

TEST_F(Stepping, AFailureIsFinal) {
  simulator.feed(1.5_s, top->in, -1);
  simulator.feed(2, top->in, 9);
  const std::string message = "model 'inner' at time 1.5: overdrawn";
  EXPECT_EQ(error_of<ModelError>([&] { simulator.run(); }), message);
  EXPECT_EQ(error_of<ModelError>([&] { simulator.step(); }), message);
}

TEST_F(Stepping, AnObserverThatThrowsEndsTheRun) {
  simulator.on_transition([](const Transition&) { throw std::runtime_error("enough"); });
  simulator.feed(1, top->in, 1);
  EXPECT_THAT(error_of<std::exception>([&] { simulator.run(); }), HasSubstr("enough"));
  EXPECT_THROW(simulator.run(), std::exception);
}

TEST_F(Stepping, OutlivesAMoveAndChangesToItsModel) {
  simulator.feed(1, top->in, 4);
  top.connect(top->in, top->out);
  top = {};
  Simulator moved = std::move(simulator);
  moved.run();
  EXPECT_THAT(outputs, ElementsAre("2:4"));
}

TEST(Hierarchy, MayBeAHundredThousandDeep) {
  auto model = wrapped(Adder{});
  for (int depth = 1; depth < 100'000; ++depth) model = wrapped(model);
  Simulator simulator(model);
  std::size_t path_length = 0;
  simulator.on_output(
      [&](const TopOutput& output) { path_length = output.message.sender.path().size(); });
  simulator.feed(0, model->in, 3);
  simulator.run();
  EXPECT_EQ(path_length, 100'000 * std::string("inner.").size() - 1);
  simulator.feed(5, model->in, -9);
  EXPECT_THAT(error_of<ModelError>([&] { simulator.run(); }),
              AllOf(HasSubstr("overdrawn"), testing::SizeIs(testing::Lt(400U))));
}

/// Counts its live copies, and checks an alignment above what malloc gives.
struct alignas(64) Tracked {
  static inline int alive = 0;

  Tracked() { ++alive; }
  Tracked(const Tracked& /*other*/) : Tracked() {
    const volatile auto address = reinterpret_cast<std::uintptr_t>(this);
    EXPECT_EQ(address % 64, 0U);
  }
  Tracked& operator=(const Tracked&) = delete;
  ~Tracked() { --alive; }
};

/// Counts up, turn about on its two ports.
struct Dealer {
  struct Ports {
    Output<int> wide{"wide"};
    Output<int> narrow{"narrow"};
  };

  int first = 0;
  int count = 0;

  Time time_advance() const { return count > 0 ? Time() : Time::infinity(); }
  void output(Ports& ports) const {
    for (int at = first; at < first + count; ++at)
      (at % 2 == 0 ? ports.wide : ports.narrow).send(at);
  }
  void internal() { count = 0; }
};

struct Keeper {
  using Ports = Pipe<int>;

  std::vector<int> kept;

  void external(const Ports& ports) { kept.assign(ports.in.begin(), ports.in.end()); }
};

TEST(Messages, KeepTheirOrderWhereBroadcastsMixWithOthers) {
  constexpr int each = 6000;  // More than the arena's first chunk holds.
  Coupled top;
  const auto keepers = top.add_array("keeper", 3, Keeper{});
  for (const int dealer : {0, 1}) {
    const auto one = top.add("dealer" + std::to_string(dealer), Dealer{dealer * each, each});
    top.connect(one->wide, keepers->in);
    top.connect(one->narrow, keepers[1]->in);
  }
  Simulator simulator(top);
  simulator.run_until(0);

  std::vector<int> all;
  std::vector<int> even;
  for (int value = 0; value < 2 * each; ++value) {
    all.push_back(value);
    if (value % 2 == 0) even.push_back(value);
  }
  EXPECT_EQ(simulator.state("keeper[0]").get<Keeper>()->kept, even);
  EXPECT_EQ(simulator.state("keeper[1]").get<Keeper>()->kept, all);
  EXPECT_EQ(simulator.state("keeper[2]").get<Keeper>()->kept, even);
}

TEST(Messages, AreAlignedAndDestroyedEvenIfStillInFlight) {
  Coupled<Pipe<Tracked>> top;
  for (const int delay : {0, 1, 100}) top.connect(top->in, top->out, delay);
  {
    Simulator simulator(top);
    int arrived = 0;
    simulator.on_output([&](const TopOutput&) { ++arrived; });
    for (int time = 0; time < 20; ++time) simulator.feed(time, top->in, Tracked());
    simulator.run_until(9);
    EXPECT_EQ(arrived, 10 + 9);
  }
  EXPECT_EQ(Tracked::alive, 0);
}

// The event list, seen through timers that a dispatcher sets and cancels.

struct Order {
  std::size_t timer = 0;
  Time wait;
};

struct Dispatcher {
  using Ports = Pipe<Order>;

  std::vector<Order> orders;

  Time time_advance() const { return orders.empty() ? Time::infinity() : Time(0); }
  void output(Ports& ports) const {
    for (const Order& order : orders) ports.out.send_to(order.timer, order);
  }
  void internal() { orders.clear(); }
  void external(const Ports& ports) { orders.assign(ports.in.begin(), ports.in.end()); }
};

struct Timer {
  using Ports = Pipe<Order>;

  Order order{0, Time::infinity()};

  Time time_advance() const { return order.wait; }
  void output(Ports& ports) const { ports.out.send(order); }
  void internal() { order.wait = Time::infinity(); }
  void external(const Ports& ports) { order = ports.in.back(); }
};

using Wait = std::function<Time(std::int64_t draw, std::int64_t round)>;

void check_event_list(std::size_t timers, std::size_t max_batch, const Wait& wait) {
  Coupled<Pipe<Order>> top;
  const auto dispatcher = top.add("dispatcher", Dispatcher{});
  const auto array = top.add_array("timer", timers, Timer{});
  top.connect(top->in, dispatcher->in);
  top.connect_addressed(dispatcher->out, array->in);
  top.connect(array->out, top->out);
  Simulator simulator(top);
  std::set<std::size_t> rung;
  simulator.on_output([&](const TopOutput& output) {
    EXPECT_TRUE(rung.insert(output.message.value.get<Order>()->timer).second);
  });

  std::multimap<Time, std::size_t> due;
  std::vector<decltype(due)::iterator> entries(timers, due.end());
  std::mt19937_64 random(timers);
  constexpr std::int64_t rounds = 150;
  for (std::int64_t round = 0; round < rounds || !due.empty(); ++round) {
    const Time now = simulator.now();
    for (std::size_t left = round < rounds ? random() % max_batch : 0; left > 0; --left) {
      const std::size_t timer = random() % timers;
      const bool cancels = random() % 8 == 0;
      const Time span =
          cancels ? Time::infinity() : wait(static_cast<std::int64_t>(random() >> 1), round);
      simulator.feed(now, top->in, {timer, span});
      if (entries[timer] != due.end()) due.erase(entries[timer]);
      entries[timer] = cancels ? due.end() : due.emplace(now + span, timer);
    }
    simulator.run_until(now);
    const Time next = due.empty() ? Time::infinity() : due.begin()->first;
    ASSERT_EQ(simulator.next_time(), next);
    if (random() % 3 == 0) continue;
    std::set<std::size_t> expected;
    for (; !due.empty() && due.begin()->first == next; due.erase(due.begin())) {
      expected.insert(due.begin()->second);
      entries[due.begin()->second] = due.end();
    }
    simulator.step();
    ASSERT_EQ(std::exchange(rung, {}), expected);
  }
}

TEST(EventList, AgreesWithAMultimap) {
  const Time tiny = 1_fs / 1'000'000;
  const Time beyond_double = Time::parse("1e400");
  const std::map<std::string, Wait> waits{
      {"scattered", [](auto draw, auto) { return 1_us * (1 + draw % 1'000'000); }},
      {"tied", [](auto draw, auto) { return Time(1 + draw % 3); }},
      {"one double", [&](auto draw, auto) { return 1 + tiny * (draw % 50); }},
      {"ever sooner",
       [](auto draw, auto round) { return 1_ms * (200 - round) + 1_ns * (draw % 9); }},
      {"near and far",
       [](auto draw, auto) { return (draw % 20 == 0 ? 1_h : 1_ns) * (1 + draw % 97); }},
      {"all magnitudes", [](auto draw, auto) { return 1_ns * (std::int64_t{1} << draw % 60); }},
      {"beyond doubles", [&](auto draw, auto) {
         return draw % 2 == 0 ? beyond_double * (1 + draw % 5) : (1 + draw % 5) / beyond_double;
       }}};
  for (const auto& [name, wait] : waits) {
    SCOPED_TRACE(name);
    check_event_list(3, 12, wait);
    check_event_list(700, 60, wait);
  }
}

TEST(EventList, KeepsLongRunsOfOneTimeInOrder) {
  for (const Time& rare : {Time(1), 1_fs / 1'000'000}) {
    const Wait wait = [&](auto draw, auto round) {
      return 1 + round % 7 + (draw % 30 == 0 ? rare : 0);
    };
    check_event_list(40, 100, wait);
    check_event_list(700, 100, wait);
  }
}

/// Reports whatever it is told to.
struct Teller {
  std::function<void(Results&)> tell;

  void report(Results& results) const { tell(results); }
};

Outcome::Lines results_of(const std::vector<std::function<void(Results&)>>& tellers) {
  Coupled top;
  top.add_array("teller", tellers.size(), [=](std::size_t at) { return Teller{tellers[at]}; });
  Outcome outcome;
  outcome.take(Simulator(top).results());
  return outcome.results;
}

TEST(Results, CombineByNameInTheOrderFirstReported) {
  const auto first = [](Results& results) {
    results.set("own", "a");
    results.add("count", 2);
    results.greatest("peak", 1.5);
    results.add("busy", Time::ratio(1, 3));
  };
  const auto second = [](Results& results) {
    results.add("busy", Time::ratio(1, 6));
    results.least("soonest", Time(4));
    results.greatest("peak", -7.0);
    results.add("count", -5);
    results.set("own", std::int64_t{1});
  };
  EXPECT_THAT(results_of({first, second}),
              ElementsAre(" count=-3", " peak=1.5", " busy=0.5", " soonest=4", "teller[0] own=a",
                          "teller[1] own=1"));
}

TEST(Results, DoNotDependOnWhoReportsFirst) {
  const auto least = [](double x) { return [x](Results& results) { results.least("x", x); }; };
  for (const auto& [a, b] : {std::pair(0.0, -0.0), std::pair(std::nan(""), 1.0)})
    EXPECT_EQ(results_of({least(a), least(b)}), results_of({least(b), least(a)}));
}

TEST(Results, RefuseANameThatIsUsedInTwoWays) {
  const auto count = [](Results& results) { results.add("x", 1); };
  const auto time = [](Results& results) { results.add("x", Time(1)); };
  EXPECT_THAT(error_of<ModelError>([&] {
                results_of({count, time});
              }),
              AllOf(HasSubstr("teller[1]"), HasSubstr("'x' is reported in two different ways")));
}

TEST(Results, RefusesWhatWouldWrap) {
  const auto most = [](Results& results) { results.add("x", INT64_MAX); };
  const auto too_many = [](Results& results) { results.add("x", UINT64_MAX); };
  EXPECT_THAT(error_of<ModelError>([&] { results_of({most, most}); }), HasSubstr("does not fit"));
  EXPECT_THAT(error_of<ModelError>([&] { results_of({too_many}); }), HasSubstr("does not fit"));
}

struct Gambler {
  std::vector<std::uint64_t> draws;

  Time time_advance() const { return draws.size() < 3 ? Time(1) : Time::infinity(); }
  void internal(Context& context) { draws.push_back(context.random()()); }
};

TEST(Random, AStreamDependsOnTheSeedAndThePathAlone) {
  std::set<std::uint64_t> distinct;
  const auto draws = [&](std::size_t others, std::uint64_t seed, const std::string& path) {
    Coupled table;
    table.add_array("other", others, Gambler{});
    table.add_array("seat", 2 + others, Gambler{});
    Coupled top;
    top.add_array("table", 2, table);
    Simulator simulator(top, {.seed = seed});
    simulator.run();
    std::vector<std::uint64_t> own = simulator.state(path).get<Gambler>()->draws;
    distinct.insert(own.begin(), own.end());
    return own;
  };
  EXPECT_EQ(draws(0, 1, "table[1].seat[0]"), draws(5, 1, "table[1].seat[0]"));
  draws(0, 2, "table[1].seat[0]");
  for (const char* path : {"table[0].seat[1]", "table[0].seat[0]", "table[1].other[0]"})
    draws(1, 1, path);
  EXPECT_EQ(distinct.size(), 5U * 3);
}

}  // namespace
}  // namespace exadevs::test
