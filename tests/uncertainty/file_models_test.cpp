#include "ddml/support.hpp"
#include "support/comparison.hpp"
#include "uncertainty/support.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

// Random model files that compute with their uncertain times and values, against ordinary runs.
namespace exadevs::test {
namespace {

class FileCase {
 public:
  FileCase(std::uint64_t seed, bool is_linear) : random_(seed), is_linear_(is_linear) {
    const std::string domain = is_linear ? "number" : among({"number", "real", "integer"});
    std::string types;
    for (const char* name : {"A", "B"}) {
      types += fmt::format(
          "  {}:\n    parameters: {{p: 1}}\n    resolution: 1/8\n    inputs: {{in: any}}\n"
          "    outputs: {{out: any}}\n    variables: {{v: 1}}\n    initial: s{}\n    states:\n",
          name, random_() % 2);
      for (int state = 0; state < 3; ++state) types += state_text(state);
    }
    types += fmt::format(
        "  M:\n    parameters: {{p: 1}}\n    inputs: {{in: {}}}\n    outputs: {{out: any}}\n"
        "    components: {{a: {{type: A, p: p}}, b: B}}\n"
        "    couplings: [in -> a.in, a.out -> out, b.out -> out, a.out -> b.in{}]\n",
        domain, among({"", " after 1/2", " after p"}));
    text = with_types(types);
    entry = ddml::load("m.yaml", files({{"m.yaml", text}}));

    for (int left = 2; left > 0; --left) {
      const Time lower = Time::ratio(static_cast<int>(random_() % 4), 2);
      events_.push_back({{lower, lower + 1, random_() % 3 == 0, random_() % 3 == 0},
                         "in",
                         among({"1", "[1,2]", "(0,2]", is_linear ? "2" : "[-1,5]"})});
    }
    is_whole_ = domain == "integer";
    if (random_() % 3 == 0) assignments.emplace_back("p=[0.5,1.5]");
    options = options_with(
        events_, {.settings = {.semantics = static_cast<Semantics>(random_() % 3), .max_steps = 20},
                  .until = 3,
                  .max_nodes = 500});
  }

  Trajectory sample() {
    const auto any_in = [this](const Interval& interval, int steps) {
      const std::vector<Time> grid = grid_in(interval, steps);
      return grid[random_() % grid.size()];
    };
    ExactInput input;
    for (const auto& [time, port, value] : events_) {
      const std::optional<Interval> values = Interval::parse(value);
      input.events.push_back({any_in(time, random_() % 2 == 0 ? 2 : 12), port,
                              values ? any_in(*values, is_whole_ ? 1 : 10).to_string() : value});
    }
    if (!assignments.empty()) input.parameters = {"p=" + any_in({0.5_s, 1.5_s}, 4).to_string()};
    return run_exactly(entry, input, options);
  }

  std::string text;
  ModelEntry entry;
  std::vector<std::string> assignments;
  ExploreOptions options;

 private:
  std::string among(const std::vector<std::string>& texts) {
    return texts[random_() % texts.size()];
  }

  std::string formula() {
    if (is_linear_ || random_() % 3 == 0) {
      return among({"value", "v + elapsed", "elapsed / 2 + value", "max(v, elapsed)", "2 - elapsed",
                    "elapsed % (1/2)", "floor(elapsed + value)", "v"});
    }
    return among({"value * elapsed", "sqrt(real(value))", "exp(elapsed) - value", "sin(value * 3)",
                  "cos(elapsed * 7)", "log(value + 1)", "pow(value, 2)", "pow(elapsed + 1, 0.5)",
                  "v / (elapsed + 1)", "real(value) % 0.7", "round(real(elapsed), 1/4)",
                  "ceil(real(value) * 2)", "abs(real(value) - 1)"});
  }

  std::string state_text(int state) {
    const std::string lasts =
        state == 0 ? "inf" : among({"1", "p", "1/2 + abs(v)", "1 + v", "v - 1"});
    const std::string internal = fmt::format("        internal: {{send: {{out: {}}}, to: s{}}}\n",
                                             among({"v", std::to_string(state)}), random_() % 3);
    return fmt::format(
        "      s{}:\n        lasts: {}\n{}        external:\n"
        "          - {{port: in, if: \"{}\", do: {{v: \"{}\"}}, to: s{}}}\n"
        "          - {{port: in, do: {{v: \"{}\"}}{}}}\n",
        state, lasts, state == 0 ? "" : internal,
        among({"elapsed < 1", "elapsed == 1/2", "value >= v", "elapsed + v > remaining"}),
        formula(), 1 + random_() % 2, formula(), among({"", ", to: s1"}));
  }

  std::mt19937_64 random_;
  bool is_linear_;
  bool is_whole_ = false;
  std::vector<UncertainEvent> events_;
};

TEST(RandomUncertainFiles, LinearOnesHaveExactTrees) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < seeds(30); ++seed) {
    FileCase one(seed, true);
    const TrajectoryTree tree = explore_alone(one.entry, one.options, one.assignments).tree;
    if (!tree.is_complete()) continue;
    ++checked;
    const std::vector<Leaf> leaves = leaves_of(tree);
    for (const Leaf& leaf : leaves) {
      ASSERT_TRUE(lands_in(run_exactly(one.entry, leaf.witness.value(), one.options), leaf))
          << seed << ", node " << leaf.node << '\n'
          << one.text;
    }
    for (int left = 15; left > 0; --left)
      ASSERT_TRUE(lands_in_any(one.sample(), leaves)) << seed << '\n' << one.text;
  }
  EXPECT_GT(checked, 20U);
}

TEST(RandomUncertainFiles, BoundsHoldEveryRunUnderEachOrder) {
  const std::array<std::vector<std::string>, 4> orders{{{}, {"schedule"}, {"values"}, {"v"}}};
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    FileCase one(seed, false);
    one.options.method = ExploreOptions::Method::bounds;
    one.options.orders = orders.at(seed % orders.size());
    one.options.max_branches_per_step = 1 + seed % 3;
    const TrajectoryTree tree = explore_alone(one.entry, one.options, one.assignments).tree;
    if (!tree.is_complete()) continue;
    ++checked;
    const std::vector<Leaf> leaves = leaves_of(tree);
    for (int left = 15; left > 0; --left)
      ASSERT_TRUE(lands_in_any(one.sample(), leaves)) << seed << '\n' << one.text;
  }
  EXPECT_GT(checked, 20U);
}

}  // namespace
}  // namespace exadevs::test
