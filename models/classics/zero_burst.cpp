#include <exadevs/core/modelling.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <string>

namespace exadevs::models {
namespace {

/// Sends 0 after a second, and 1 at once after that.
struct Generator {
  struct Ports {
    Output<int> out{"out"};
  };

  int state = 0;

  Time time_advance() const { return state == 0 ? 1 : 0; }
  void output(Ports& ports) const { ports.out.send(state); }
  void internal() { state = 1 - state; }
};

/// Keeps the last bag, written as in the paper: "0", "1", or "0.1" for both.
struct Storage {
  struct Ports {
    Input<int> in{"in"};
  };

  std::string state = "0";
  std::int64_t bags = 0;

  void external(const Ports& ports) {
    state.clear();
    for (const int value : ports.in) state += (state.empty() ? "" : ".") + std::to_string(value);
    ++bags;
  }

  void report(Results& results) const {
    results.set("state", state);
    results.set("bags", bags);
  }
};

struct BurstPorts {
  Output<int> out{"out"};
};

Model build_zero_burst(const Arguments& /*arguments*/) {
  Coupled<BurstPorts> top;
  const auto generator = top.add("generator", Generator{});
  const auto storage = top.add("storage", Storage{});
  top.connect(generator->out, storage->in);
  top.connect(generator->out, top->out);
  return top;
}

}  // namespace

ModelEntry zero_burst_entry() {
  return {
      .name = "zero-burst",
      .summary = "Sends 0 and 1 in one instant; --semantics complete-bags delivers them as one bag",
      .build = build_zero_burst,
      .until = 1};
}

}  // namespace exadevs::models
