#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>

#include "ddml/support.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

// Zero-time loops that pass through couplings.
namespace exadevs::test {
namespace {

std::string errors_in(const std::string& text) {
  std::string errors;
  for (const ddml::Diagnostic& found : ddml::check("m.yaml", files({{"m.yaml", text}}), {})) {
    if (found.is_error()) errors += InputError(found.place, found.message).what();
  }
  return errors;
}

std::string echoes(const std::string& components, const std::string& couplings) {
  return with_types(fmt::format(R"(  M:
    components: {{{}}}
    couplings: [{}]
  Echo:
    parameters: {{wait: 0, always: true}}
    inputs: [in]
    outputs: [out]
    states:
      idle: {{external: {{if: always or value > 0, to: think}}}}
      think: {{lasts: wait, internal: {{to: answer}}}}
      answer: {{lasts: 0, internal: {{send: {{out: 1}}, to: idle}}}}
  Box:
    inputs: [in]
    outputs: [out]
    components: {{e: Echo}}
    couplings: [in -> e.in, e.out -> out]
)",
                                components, couplings));
}

std::string plain_echoes(const std::string& components, const std::string& couplings) {
  std::string text = echoes(components, couplings);
  return text.erase(text.find(" or value > 0"), 13);
}

constexpr const char* both_ways = "a.out -> b.in, b.out -> a.in";
constexpr const char* round_a_ring = "'r[index].out -> r[(index + 1) % 1000].in'";

TEST(RelayLoops, AreFoundThroughLevelsAndArrays) {
  using testing::HasSubstr;
  EXPECT_THAT(errors_in(plain_echoes("a: Echo, b: Box", both_ways)),
              HasSubstr("zero-time loop: a message that enters a.out -> b.out -> a.out goes"));
  EXPECT_THAT(errors_in(plain_echoes("a: Echo", "a.out -> a.in")),
              HasSubstr("m.yaml:6:17: zero-time loop"));
  EXPECT_THAT(errors_in(plain_echoes("'r[1000]': Box", round_a_ring)), HasSubstr("r.out -> r.out"));
  EXPECT_THAT(errors_in(plain_echoes("a: Echo, 'b[3]': {type: Echo, wait: 0 * index}", both_ways)),
              HasSubstr("a.out -> b.out"));
}

TEST(RelayLoops, AreNotClaimedWhereSomethingEndsThem) {
  EXPECT_EQ(errors_in(echoes("a: Echo, b: Box", both_ways)), "");
  for (const auto& [components, couplings] : std::vector<std::pair<const char*, const char*>>{
           {"a: Echo, b: Box", "a.out -> b.in, b.out -> a.in after 1ns"},
           {"a: Echo, b: Box", "a.out -> b.in, b.out -> a.in if false"},
           {"a: {type: Echo, wait: 1}, b: Box", both_ways},
           {"a: {type: Echo, always: false}, b: Box", both_ways},
           {"a: Echo, 'b[0]': Echo", both_ways},
           {"'r[1000]': Echo", "'r[index].out -> r[index + 1].in if index < 999'"},
           {"'r[1000]': {type: Echo, wait: 'if(index == 500, 1, 0)'}", round_a_ring},
           {"'r[3]': {type: Echo, wait: index % 2}", "'r[index].out -> r[(index + 1) % 3].in'"}}) {
    EXPECT_EQ(errors_in(plain_echoes(components, couplings)), "") << components << couplings;
  }
}

/// Two machines of random rules that feed each other, and a message into every cycle.
std::string random_pair(std::mt19937& random) {
  const auto among = [&](const std::vector<std::string>& all) {
    return all[random() % all.size()];
  };
  const auto rule = [&](const std::string& more) {
    return fmt::format("{{{}{}do: {{n: n + 1}}, to: {}}}", more,
                       among({"", "", "", "", "if: n % 3 == 1, "}),
                       among({"s0", "s1", "s1", "s2"}));
  };
  const auto input = [&] { return rule(among({"", "", "port: in, ", "port: side, "})); };
  const auto output = [&] { return among({"", "send: {out: 1}, ", "send: {out: 1}, "}); };
  std::string states;
  for (const char* name : {"s0", "s1", "s2"}) {
    states += fmt::format(
        "      {}: {{lasts: {}, internal: [{}, {{{}to: s0}}], external: [{}], confluent: [{}]}}\n",
        name, name[1] == '0' ? "9" : among({"0", "0", "0", "1"}), rule(output()), output(),
        among({"", input(), input(), input() + ", " + input()}), among({"", "", "", input()}));
  }
  return with_types(
      fmt::format(R"(  M:
    components: {{start: Start, a: A, b: A}}
    couplings: [start.out -> a.in, start.out -> a.side, a.out -> b.in, b.out -> a.in, {}]
  Start: {{outputs: [out], states: {{on: {{lasts: 0, internal: {{send: {{out: 1}}, to: off}}}}, off: {{}}}}}}
  A:
    inputs: [in, side]
    outputs: [out]
    variables: {{n: 0}}
    states:
{})",
                  among({"a.out -> b.side", "a.out -> a.side", "start.out -> b.side"}), states));
}

TEST(RelayLoops, NeverEndWhenTheyAreRun) {
  std::mt19937 random(1);
  int claimed = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = random_pair(random);
    if (errors_in(text).find("goes round for ever") == std::string::npos) continue;
    ++claimed;
    const ModelEntry entry = ddml::load("m.yaml", files({{"m.yaml", text}}));
    for (const auto semantics :
         {Semantics::parallel, Semantics::classic, Semantics::complete_bags}) {
      Simulator simulator(entry.build(Arguments({}, {})),
                          {.semantics = semantics, .max_steps = 100});
      EXPECT_THAT([&] { simulator.run_until(0); },
                  testing::ThrowsMessage<ModelError>(testing::HasSubstr("zero-time")))
          << text;
    }
  }
  EXPECT_GE(claimed, 10);
}

}  // namespace
}  // namespace exadevs::test
