#include <exadevs/core/modelling.hpp>
#include <exadevs/core/time_types.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <boost/container/small_vector.hpp>

#include <array>
#include <cstdint>

namespace exadevs::models {
namespace {

/// The PHOLD benchmark. Handling an event schedules another, lookahead + Exp(mean - lookahead)
/// later, at a random process with probability `remote` and otherwise at the same one.
struct Phold {
  std::size_t lps = 1024;
  std::size_t start_events = 1;
  double remote = 0.5;
  Time lookahead = 0.1_s;
  Time mean = 1;
  /// What the exponential delays are rounded to.
  Time resolution = 1_ns;
};

/// The lookahead is the coupling's delay, and the exponential part is the message's own.
template <class T>
struct PholdProcess {
  using TimeType = T;
  struct Event {};
  struct Ports {
    Input<Event> in{"in"};
    Output<Event, T> out{"out"};
  };
  struct Departure {
    T delay;
    std::uint32_t destination = 0;
  };

  std::uint32_t self = 0;
  std::uint32_t start_events = 0;
  /// A draw below `remote_span` names a process if it is also below `remote_lps`.
  std::uint32_t remote_lps = 0;
  double remote_span = 0;
  double mean_delay = 0;
  T resolution{};
  std::int64_t handled = 0;
  boost::container::small_vector<Departure, 1> departures = {};

  void initialize(BasicContext<T>& context) {
    for (std::uint32_t i = 0; i < start_events; ++i) plan_departure(context.random());
  }

  T time_advance() const { return departures.empty() ? TimeTraits<T>::infinity() : T{}; }

  void output(Ports& ports) const {
    for (const Departure& departure : departures)
      ports.out.send_to(departure.destination, {}, departure.delay);
  }

  void internal() { departures.clear(); }

  void external(const Ports& ports, BasicContext<T>& context) {
    handled += static_cast<std::int64_t>(ports.in.size());
    for (std::size_t i = 0; i < ports.in.size(); ++i) plan_departure(context.random());
  }

  void report(Results& results) const { results.add("events", handled); }

  void plan_departure(Random& random) {
    const double delay = random.exponential(mean_delay);
    // One draw decides both whether the event is remote and where it goes. A table makes the
    // choice, as no processor can predict it.
    const auto draw = static_cast<std::int64_t>(random.uniform() * remote_span);
    const std::array<std::uint32_t, 2> choices{self, static_cast<std::uint32_t>(draw)};
    departures.push_back({TimeTraits<T>::nearest(delay, resolution), choices[draw < remote_lps]});
  }
};

template <class T>
Model make_phold(const Phold& shape) {
  const double span = static_cast<double>(shape.lps) / shape.remote;
  const bool has_remote = span < 0x1p62;
  const PholdProcess<T> prototype{
      .start_events = static_cast<std::uint32_t>(shape.start_events),
      .remote_lps = has_remote ? static_cast<std::uint32_t>(shape.lps) : 0,
      .remote_span = has_remote ? span : 0,
      .mean_delay = (shape.mean - shape.lookahead).to_double(),
      .resolution = time_as<T>(shape.resolution, "the parameter 'resolution'")};
  Coupled top;
  const auto processes = top.add_array("lp", shape.lps, [prototype](std::size_t index) {
    PholdProcess<T> process = prototype;
    process.self = static_cast<std::uint32_t>(index);
    return process;
  });
  top.connect_addressed(processes->out, processes->in, shape.lookahead);
  return top;
}

Model build_phold(const Arguments& arguments, TimeKind kind) {
  Phold shape{
      .lps = static_cast<std::size_t>(arguments.integer("lps", 1, 4'000'000'000)),
      .start_events = static_cast<std::size_t>(arguments.integer("start_events", 0, 100'000'000)),
      .remote = arguments.real("remote", 0, 1),
      .lookahead = arguments.time("lookahead"),
      .mean = arguments.time("mean"),
      .resolution = arguments.time("resolution")};
  if (shape.mean.is_zero()) arguments.refuse("mean", "it must be above 0");
  if (shape.mean < shape.lookahead)
    arguments.refuse("mean", "it must be at least the lookahead, " + shape.lookahead.to_string());
  if (shape.resolution.is_zero()) arguments.refuse("resolution", "it must be above 0");
  if (!shape.resolution.is_rational()) arguments.refuse("resolution", "it must be rational");
  return with_time_type(kind, [&]<class T>() { return make_phold<T>(shape); });
}

}  // namespace

ModelEntry phold_entry() {
  return {
      .name = "phold",
      .summary = "The PHOLD benchmark: processes that pass events to one another at random",
      .parameters = {{"lps", "1024", "number of processes"},
                     {"start_events", "1", "events that each process starts with"},
                     {"remote", "0.5", "probability that an event goes to a random process"},
                     {"lookahead", "0.1", "least time between an event and the next"},
                     {"mean", "1", "mean time between an event and the next"},
                     {"resolution", "1ns", "what random delays are rounded to"}},
      .build = [](const Arguments& arguments) { return build_phold(arguments, TimeKind::exact); },
      .until = 1000,
      .build_on = build_phold};
}

}  // namespace exadevs::models
