#include <exadevs/core/modelling.hpp>
#include <exadevs/core/time_types.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>

namespace exadevs::models {
namespace {

struct Tick {};

template <class T>
struct Ticker {
  using TimeType = T;
  struct Ports {
    Output<Tick, T> out{"out"};
  };

  T wait;
  T period;
  bool has_started = false;

  T time_advance() const { return wait; }
  void output(Ports& ports) const {
    if (has_started) ports.out.send({});
  }

  void internal() {
    has_started = true;
    wait = period;
  }
};

/// A tick that comes together with a reset is counted before it.
template <class T>
struct Counter {
  using TimeType = T;
  struct Ports {
    Input<Tick> inc{"inc"};
    Input<Tick> reset{"reset"};
    Output<std::int64_t, T> out{"out"};
  };

  std::int64_t count = 0;
  bool is_due = false;
  std::int64_t readings = 0;
  std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
  std::int64_t highest = 0;

  T time_advance() const { return is_due ? T{} : TimeTraits<T>::infinity(); }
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

template <class T>
[[gnu::cold]] Model make_tick_counter(const Arguments& arguments) {
  const auto ticker = [&arguments](const std::string& name) {
    if (arguments.time(name).is_zero()) arguments.refuse(name, "it must be above 0");
    const T period = time_as<T>(arguments.time(name), "the period of '" + name + "'");
    if (arguments.time("start").is_zero()) return Ticker<T>{period, period, true};
    return Ticker<T>{time_as<T>(arguments.time("start"), "the parameter 'start'"), period};
  };
  Coupled<ReadingPorts> top;
  const auto fast = top.add("fast", ticker("fast"));
  const auto slow = top.add("slow", ticker("slow"));
  const auto counter = top.add("counter", Counter<T>{});
  top.connect(fast->out, counter->inc);
  top.connect(slow->out, counter->reset);
  top.connect(counter->out, top->out);
  return top;
}

Model build_tick_counter(const Arguments& arguments, TimeKind kind) {
  return with_time_type(kind, [&]<class T>() { return make_tick_counter<T>(arguments); });
}

}  // namespace

ModelEntry tick_counter_entry() {
  return {
      .name = "tick-counter",
      .summary = "Counts 0.1 s ticks every second; any rounding of time would show as a 9 or an 11",
      .parameters = {{"fast", "0.1", "period of the ticks that are counted"},
                     {"slow", "1", "period of the readings"},
                     {"start", "0", "when both periods begin"}},
      .build =
          [](const Arguments& arguments) { return build_tick_counter(arguments, TimeKind::exact); },
      .until = 1'000'000,
      .build_on = build_tick_counter};
}

}  // namespace exadevs::models
