#include <exadevs/core/error.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/read.hpp>
#include <exadevs/mpi/run.hpp>

#include "ddml/support.hpp"
#include "ddml/twins.hpp"
#include "support/cluster.hpp"

#include <gmock/gmock.h>

#include <random>

namespace exadevs::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct Event {
  Time time;
  std::string port;
  std::string value;
};

struct Trial {
  std::vector<Event> events = {};
  std::vector<std::string> assignments = {};
  Settings settings = {};
  Time until = 1000;
};

class Outputs : public Recorder {
 public:
  void format(const TopOutput& output, std::string& record) override {
    record += output.time.to_string() + ':' + output.message.value.text() + ' ';
  }
  void write(const Time& /*time*/, std::string_view record) override { text += record; }

  std::string text;
};

/// "TIME:VALUE " for each output and then "NAME=FIGURE " for each result, and the digest.
std::pair<std::string, std::uint64_t> run_on(unsigned ranks, const std::function<Model()>& build,
                                             const Trial& trial) {
  std::pair<std::string, std::uint64_t> outcome;
  on_cluster(ranks, {}, [&](Job& job) {
    Outputs outputs;
    const auto feed = [&](Inputs& inputs) {
      for (const Event& event : trial.events)
        inputs.add_text(event.time, event.port, {event.value});
    };
    const auto summary = run(job, build,
                             {.settings = trial.settings,
                              .until = trial.until,
                              .partition = "round-robin",
                              .inputs = feed,
                              .digest = true,
                              .recorders = {&outputs}});
    if (!summary) return;
    std::ostringstream text;
    text << outputs.text;
    for (const Result& result : summary->results)
      std::visit([&](const auto& figure) { text << result.name << '=' << figure << ' '; },
                 result.figure);
    outcome = {text.str() + summary->halt_reason, *summary->digest};
  });
  return outcome;
}

/// The outcome, which must be the same on 1, 2 and 3 ranks, or the error.
std::string outcome(const std::function<ModelEntry()>& load, const Trial& trial) {
  try {
    const ModelEntry entry = load();
    const auto build = [&] { return entry.build(Arguments(entry.parameters, trial.assignments)); };
    const auto alone = run_on(1, build, trial);
    for (const unsigned ranks : {2, 3})
      EXPECT_EQ(run_on(ranks, build, trial), alone) << ranks << " ranks";
    return alone.first;
  } catch (const std::runtime_error& error) {
    return std::string("error: ") + error.what();
  }
}

std::string outcome(const std::string& types, const Trial& trial = {}) {
  return outcome(
      [&] {
        return ddml::load("m.yaml", files({{"m.yaml", with_types(types)}}));
      },
      trial);
}

std::string example(const std::string& name, const Trial& trial) {
  return outcome([&] { return ddml::load(EXADEVS_EXAMPLES "/" + name); }, trial);
}

TEST(ModelFile, TrafficLightGivesTheOutputsDerivedFromItsRules) {
  // The press at 2 starts 5 of orange, then 20 of white, during which the one at 10 is ignored.
  EXPECT_EQ(example("traffic-light.yaml",
                    {.events = {{2, "button", "1"}, {10, "button", "1"}}, .until = 80}),
            "22/3:walk 82/3:wait 232/3:walk state=white presses=1 ");
  // At 45 the light is orange before it sees the press.
  EXPECT_EQ(example("traffic-light.yaml", {{{45, "button", "1"}}, {"walk=1/2"}, {}, 60}),
            "151/3:walk 305/6:wait state=red presses=0 ");
}

TEST(ModelFile, ExamplesAgreeWithTheirTwinsUnderEachSemantics) {
  for (const Semantics semantics :
       {Semantics::parallel, Semantics::classic, Semantics::complete_bags}) {
    const auto expect_same = [&](const std::string& name, std::vector<std::string> assignments,
                                 const Model& twin) {
      const Trial trial{{}, std::move(assignments), {.seed = 5, .semantics = semantics}, 60};
      const std::string expected = run_on(
                                       1, [&] { return twin; }, trial)
                                       .first;
      EXPECT_GT(expected.size(), 60);
      EXPECT_EQ(example(name, trial), expected) << name;
    };
    expect_same("ring.yaml", {"size=11", "spacing=4"}, ring_twin(11, 4));
    expect_same("gpt.yaml", {}, gpt_twin(2, 3, 21));
    expect_same("gpt.yaml", {"period=1/3", "service=1", "window=10"},
                gpt_twin(Time::ratio(1, 3), 1, 10));
    expect_same("checkout.yaml", {"tills=4", "customers=80"}, checkout_twin(4, 80));
  }
}

TEST(ModelFile, SendComesBeforeDoWhichAssignsInOrder) {
  EXPECT_EQ(outcome(R"yaml(
    M:
      outputs: [out]
      variables: {a: 1, b: a + 1}
      states:
        s:
          lasts: a
          internal:
            - {if: a > 3, send: [{out: a}, {out: {each: [b, now]}}], halt: "'enough'"}
            - {send: {out: [a, b]}, do: [{a: a + 1, b: a * 10}, {b: b + 1}]})yaml"),
            "1:[1, 2] 3:[2, 21] 6:[3, 31] 10:4 10:41 10:10 enough");
}

TEST(ModelFile, MessagesAreTakenOneAtATimeAndOnlyToRestartsTheState) {
  const std::string types = R"yaml(
    M:
      inputs: {first: text, second: text}
      outputs: {out: list}
      variables: {seen: []}
      states:
        s:
          lasts: 10
          internal: {send: {out: seen}, to: end}
          external:
            - {port: second, if: "value == 'again'", to: s}
            - {if: "value != 'ignored'", do: {seen: "append(seen, [value, elapsed, remaining])"}}
        end:)yaml";
  EXPECT_EQ(
      outcome(
          types,
          {{{2, "first", "ignored"}, {3, "second", "c"}, {3, "first", "a"}, {3, "first", "b"}}}),
      "10:[['a', 3, 7], ['b', 3, 7], ['c', 3, 7]] ");
  EXPECT_EQ(outcome(types, {{{4, "second", "again"}, {4, "second", "a"}, {5, "first", "again"}}}),
            "14:[['a', 0, 10], ['again', 1, 9]] ");
}

TEST(ModelFile, AConfluentRuleReplacesTheInternalOneAndTakesOneMessage) {
  const std::string types = R"yaml(
    M:
      inputs: {in: integer}
      outputs: {out: text}
      variables: {log: []}
      external: {do: {log: "append(log, [state, value, elapsed])"}}
      states:
        a:
          lasts: 2
          internal: {send: {out: "'x'"}, to: b}
          confluent:
            {port: in, if: value > 5, do: {log: "append(log, [value, elapsed, remaining])"}, to: c}
        b:
        c:
      report: log)yaml";
  EXPECT_EQ(outcome(types, {{{2, "in", "1"}}}), "2:x log=[['b', 1, 0]] ");
  EXPECT_EQ(outcome(types, {{{2, "in", "1"}, {2, "in", "7"}, {2, "in", "8"}}}),
            "2:x log=[[7, 2, 0], ['c', 1, 0], ['c', 8, 0]] ");
}

TEST(ModelFile, StatesInheritFromTheirClusters) {
  const std::string types = R"yaml(
    M:
      inputs: {in: integer}
      outputs: {out: text}
      variables: {log: "''"}
      states:
        outer:
          lasts: 5
          entry: {log: "log + 'O'"}
          invariant: len(log) < 9
          internal: {send: {out: state + log}, to: end}
          external: [{if: value == 1, to: inner}, {if: value == 2, to: outer}]
          initial: b
          states:
            inner:
              entry: {log: "log + 'I'"}
              states:
                a: {lasts: 1, entry: {log: "log + 'A'"}, external: {if: value == 2}}
            b:
        end:)yaml";
  EXPECT_EQ(outcome(types), "5:bO ");
  EXPECT_EQ(outcome(types, {{{1, "in", "2"}}}), "6:bOO ");
  EXPECT_EQ(outcome(types, {{{1, "in", "1"}, {1, "in", "2"}}}), "2:aOOIA ");
  EXPECT_THAT(outcome(types, {{{1, "in", "1"}, {1, "in", "1"}, {1, "in", "1"}}}),
              HasSubstr("m.yaml:13:22: the invariant of 'outer' does not hold in the state "
                        "'a', with log = 'OOIAOIAOIA'"));
}

TEST(ModelFile, FunctionsRecurseWithinLimits) {
  const std::string types = R"yaml(
    M:
      parameters: {n: 5, twice: 2 * n}
      functions:
        even(k): k == 0 or odd(k - 1)
        odd(k): k != 0 and even(k - 1)
        scaled(): twice * v
      variables: {v: 3}
      states: {s: }
      report: {even: even(n), scaled: scaled()})yaml";
  EXPECT_EQ(outcome(types), "even=false scaled=30 ");
  EXPECT_EQ(outcome(types, {.assignments = {"n=2*50"}}), "even=true scaled=600 ");
  EXPECT_THAT(outcome(types, {.assignments = {"n=-1"}}), HasSubstr("nest too deeply"));
  EXPECT_THAT(outcome(types, {.assignments = {"n=x"}}), HasSubstr("bad parameter n=x"));
}

TEST(ModelFile, ValuesFromOutsideAreReadByDomain) {
  const std::string types = R"yaml(
    M:
      parameters: {name: "'a'"}
      inputs: {i: integer, n: number, r: real, b: boolean, t: text, a: any, e: [up, 2, "3"]}
      variables: {seen: [name]}
      states: {s: {external: {do: {seen: "append(seen, if(value == 1/3, value * 3 + 1e-30, value))"}}}}
      report: seen)yaml";
  const auto seen = [&](const std::string& port, const std::string& value) {
    return outcome(types, {{{1, port, value}}});
  };
  EXPECT_EQ(outcome(types, {.assignments = {"name=x + 1"}}), "seen=['x + 1'] ");
  const std::tuple<const char*, const char*, const char*> read[] = {
      {"i", "1e3", "1000"},  {"n", "250ms", "0.25"}, {"r", "1/3", "1"},
      {"b", "TRUE", "true"}, {"b", "0", "false"},    {"t", "007", "'007'"},
      {"a", "-1.5", "-1.5"}, {"a", "5d", "'5d'"},    {"a", "[1, 'b']", "[1, 'b']"},
      {"a", "1+1", "'1+1'"}, {"e", "up", "'up'"},    {"e", "2.0", "2"},
      {"e", "3", "'3'"}};
  for (const auto& [port, cell, value] : read)
    EXPECT_EQ(seen(port, cell), std::string("seen=['a', ") + value + "] ");
  const std::pair<const char*, const char*> refused[] = {
      {"i", "1.5"}, {"i", ""}, {"n", "x"}, {"b", "2"}, {"e", "Up"}};
  for (const auto& [port, cell] : refused)
    EXPECT_THAT(seen(port, cell), HasSubstr("outside the domain")) << cell;
}

constexpr const char* parts = R"yaml(
    Say:
      parameters: {what: 0, when: 1}
      outputs: {out: any}
      states: {s: {lasts: when, internal: {send: {out: what}, to: end}}, end: }
    Relay:
      parameters: {id: 0}
      inputs: {in: any}
      outputs: {out: any}
      variables: {got: []}
      states:
        s:
          lasts: if(len(got) > 0, 0, inf)
          external: {do: {got: "append(got, [value, id])"}, to: s}
          internal: {send: {out: {each: got}}, do: {got: []}}
)yaml";

TEST(ModelFile, DomainsAreCheckedAtEveryPortThatAMessagePasses) {
  const std::string types = parts + std::string(R"yaml(
    Up: {parameters: {what: 0}, outputs: {out: integer}, components: {s: {type: Say, what: what}}, couplings: s.out -> out}
    Down: {inputs: {in: [1, 2, 3]}, components: {p: Picky}, couplings: in -> p.in}
    Picky: {inputs: {in: [1, 2]}, states: {s: {external: {to: s}}}}
    M:
      parameters: {up: 1, down: 1}
      inputs: {in: any}
      outputs: {out: [1, 2]}
      components:
        u: {type: Up, what: up}
        s[2]: {type: Say, what: "if(index == 0, 'free', down)"}
        d: Down
      couplings: [u.out -> out, "s[1].out -> d.in", in -> d.in])yaml");
  EXPECT_EQ(outcome(types), "1:1 ");
  EXPECT_THAT(outcome(types, {.assignments = {"up=1/2"}}),
              AllOf(HasSubstr("u.s"), HasSubstr("0.5 is outside")));
  EXPECT_THAT(outcome(types, {.assignments = {"up=3"}}),
              HasSubstr("3 is outside the domain of the output 'out' of M"));
  EXPECT_THAT(outcome(types, {.assignments = {"down=4"}}), HasSubstr("the input 'in' of Down"));
  EXPECT_THAT(outcome(types, {.assignments = {"down=3"}}), HasSubstr("the input 'in' of Picky"));
  EXPECT_THAT(outcome(types, {{{1, "in", "4"}}}), HasSubstr("the input 'in' of Down"));
}

std::string arrays(const std::string& coupling, const std::string& receiver = "Relay") {
  return parts + std::string(R"yaml(
    Box: {parameters: {id: 0}, inputs: [in], outputs: [out], components: {r: {type: Relay, id: id}}, couplings: [in -> r.in, r.out -> out]}
    M:
      parameters: {n: 3}
      outputs: [out]
      components:
        a[n]: {type: Say, what: index, when: index + 1}
        b[n]: {type: )yaml") +
         receiver + R"yaml(, id: index}
      couplings:
        - b.out -> out
        - )yaml" +
         coupling;
}

TEST(ModelFile, CouplingPatternsJoinTheStatedElements) {
  const std::pair<const char*, const char*> cases[] = {
      {"a[1:].out -> b[:2].in", "2:[1, 0] 2:[1, 1] 3:[2, 0] 3:[2, 1] "},
      {"a[index].out -> b[(index + 2) % n].in after 1/2", "1.5:[0, 2] 2.5:[1, 0] 3.5:[2, 1] "},
      {"a[index].out -> b[index - 1].in if index > 0", "2:[1, 0] 3:[2, 1] "},
      {"a[n - 1 - index].out -> b[index].in", "1:[0, 2] 2:[1, 1] 3:[2, 0] "},
      {"a[0].out -> b[index].in after index * 1min", "1:[0, 0] 61:[0, 1] 121:[0, 2] "},
      {"a[index].out -> b[:index].in", "2:[1, 0] 3:[2, 0] 3:[2, 1] "},
      {"a.out->b[0].in if n > 3", ""}};
  for (const auto& [coupling, outputs] : cases) {
    for (const char* receiver : {"Relay", "Box"})
      EXPECT_EQ(outcome(arrays(coupling, receiver)), outputs) << coupling;
  }
  EXPECT_EQ(outcome(arrays("a[index].out -> b[index].in", "Box"), {.assignments = {"n=0"}}), "");
  EXPECT_THAT(outcome(arrays("a[index].out -> b[index + 1].in")), HasSubstr("3 is outside 'b'"));
}

std::vector<ddml::Wire> wires_of(const std::string& coupling, int size) {
  ddml::Program program;
  ddml::Findings findings;
  ddml::read_program("m.yaml", files({{"m.yaml", with_types(arrays(coupling))}}), program,
                     findings);
  findings.throw_errors();
  std::vector<ddml::Wire> wires =
      ddml::lay_out(*program.main->structure(), {ddml::Value(Time(size))}).wires;
  wires.erase(wires.begin());
  return wires;
}

TEST(ModelFile, RunsOfNeighboursBecomeOneCoupling) {
  EXPECT_EQ(wires_of("a[index].out -> b[(index + 1) % n].in", 100'000'000).size(), 2);
  EXPECT_EQ(wires_of("a[index].out -> b[index + 1].in if (index + 1) % 100 != 0", 10'000).size(),
            100);
  std::mt19937 random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const auto below = [&](int count) { return static_cast<int>(random() % count); };
    const int size = 1 + below(30);
    const int inner = 1 + below(40);
    const int outer = 1 + below(size);
    const int shift = below(50);
    const std::string text = "a[index].out -> b[(" + std::to_string(shift) + " + (index - 3) % " +
                             std::to_string(inner) + ") % " + std::to_string(outer) + "].in";
    int sender = 0;
    for (const ddml::Wire& wire : wires_of(text, size)) {
      for (std::size_t i = 0; i < wire.from.size(); ++i, ++sender) {
        ASSERT_EQ(wire.from.first + i, sender) << text;
        ASSERT_EQ(wire.to.first + i, (shift + (sender - 3 + 3 * inner) % inner) % outer) << text;
      }
    }
    ASSERT_EQ(sender, size) << text;
  }
}

TEST(ModelFile, SelectFlagsOverruleThePriority) {
  const auto order = [](const std::string& select) {
    return outcome(parts + std::string(R"yaml(
    M:
      outputs: [out]
      components: {a: {type: Say, what: 1}, b: {type: Say, what: 2}, c: {type: Say, what: 3}}
      couplings: [a.out -> out, b.out -> out, c.out -> out]
      select: )yaml") + select,
                   {.settings = {.semantics = Semantics::classic}});
  };
  EXPECT_EQ(order("[]"), "1:1 1:2 1:3 ");
  EXPECT_EQ(order("[b]"), "1:2 1:1 1:3 ");
  EXPECT_EQ(order("[a, b, c, {among: [b, c], choose: c}]"), "1:1 1:3 1:2 ");
}

TEST(ModelFile, FailuresWhileRunningNameThePlace) {
  const auto failure = [](const std::string& state) {
    return outcome(
        "  M:\n    variables: {v: 2, w: {initial: 0, domain: integer}, t: \"'ab'\", q: "
        "[]}\n    states:\n      s: " +
        state);
  };
  EXPECT_THAT(failure("{lasts: v, internal: {do: {v: v - 3}}}"),
              HasSubstr("m.yaml:7:18: a state cannot last -1"));
  EXPECT_THAT(failure("{lasts: 1, internal: {if: v > 0, do: {v: v - 1}}}"),
              HasSubstr("m.yaml:7:7: the time of the state 's' is up"));
  EXPECT_THAT(failure("{lasts: 1, internal: {do: {w: v / 3}}}"),
              HasSubstr("m.yaml:7:42: 2/3 is outside the domain of the variable 'w'"));
  EXPECT_THAT(failure("{lasts: 1, internal: {do: {v: v * v}}}"), HasSubstr("at most 5000 digits"));
  EXPECT_THAT(failure("{lasts: 1, internal: {do: {t: t + t}}}"),
              HasSubstr("at most 1048576 bytes"));
  EXPECT_THAT(failure("{lasts: 1, internal: {do: {q: [q]}}}"), HasSubstr("nested at most 32 deep"));
}

}  // namespace
}  // namespace exadevs::test
