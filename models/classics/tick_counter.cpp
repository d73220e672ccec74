#include <exadevs/core/modelling.hpp>
#include <exadevs/models/classics/classics.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>

namespace exadevs::models {
namespace {

struct Tick {};

struct Ticker {
  struct Ports {
    Output<Tick> out{"out"};
  };

  Time period;

  Time time_advance() const { return period; }
  static void output(Ports& ports) { ports.out.send({}); }
};

/// A tick that comes together with a reset is counted before it.
struct Counter {
  struct Ports {
    Input<Tick> inc{"inc"};
    Input<Tick> reset{"reset"};
    Output<std::int64_t> out{"out"};
  };

  std::int64_t count = 0;
  bool is_due = false;
  std::int64_t readings = 0;
  std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
  std::int64_t highest = 0;

  Time time_advance() const { return is_due ? Time(0) : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(count); }

  void internal() {
    ++readings;
    lowest = std::min(lowest, count);
    highest = std::max(highest, count);
    count = 0;
    is_due = false;
  }

  void external(const Ports& ports) {
    count += static_cast<std::int64_t>(ports.inc.size());
    is_due = !ports.reset.empty();
  }

  void report(Results& results) const {
    results.add("readings", readings);
    if (readings == 0) return;
    results.least("lowest", lowest);
    results.greatest("highest", highest);
  }
};

struct ReadingPorts {
  Output<std::int64_t> out{"out"};
};

Model build_tick_counter(const Arguments& arguments) {
  const auto ticker = [&arguments](const std::string& name) {
    if (arguments.time(name).is_zero()) arguments.refuse(name, "it must be above 0");
    return Ticker{arguments.time(name)};
  };
  Coupled<ReadingPorts> top;
  const auto fast = top.add("fast", ticker("fast"));
  const auto slow = top.add("slow", ticker("slow"));
  const auto counter = top.add("counter", Counter{});
  top.connect(fast->out, counter->inc);
  top.connect(slow->out, counter->reset);
  top.connect(counter->out, top->out);
  return top;
}

}  // namespace

ModelEntry tick_counter_entry() {
  return {
      .name = "tick-counter",
      .summary = "Counts 0.1 s ticks every second; any rounding of time would show as a 9 or an 11",
      .parameters = {{"fast", "0.1", "period of the ticks that are counted"},
                     {"slow", "1", "period of the readings"}},
      .build = build_tick_counter,
      .until = 1'000'000};
}

}  // namespace exadevs::models
