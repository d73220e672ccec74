#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/core/time_types.hpp>

#include <boost/container/small_vector.hpp>

#include <array>
#include <cstdint>

namespace exadevs::models {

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

template <class T = Time>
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

ModelEntry phold_entry();

}  // namespace exadevs::models
