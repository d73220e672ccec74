#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/core/modelling.hpp>

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>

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

/// An event spends the lookahead on the coupling and the exponential part waiting here.
/// It is handled when it leaves.
template <class T>
struct PholdProcess {
  using TimeType = T;
  struct Event {};
  struct Ports {
    Input<Event> in{"in"};
    Output<Event> out{"out"};
  };
  struct Waiting {
    T due;
    std::uint32_t destination = 0;

    friend bool operator>(const Waiting& a, const Waiting& b) {
      return a.due != b.due ? a.due > b.due : a.destination > b.destination;
    }
  };

  std::uint32_t self = 0;
  std::uint32_t lps = 0;
  std::uint32_t start_events = 0;
  double remote = 0;
  double mean_wait = 0;
  T lookahead{};
  T resolution{};
  T clock{};
  std::int64_t handled = 0;
  /// A heap, earliest first.
  boost::container::small_vector<Waiting, 2> waiting = {};

  void initialize(BasicContext<T>& context) {
    for (std::uint32_t i = 0; i < start_events; ++i) admit(lookahead, context.random());
  }

  T time_advance() const {
    return waiting.empty() ? TimeTraits<T>::infinity() : waiting.front().due - clock;
  }
  void output(Ports& ports) const { ports.out.send_to(waiting.front().destination, {}); }

  void internal() {
    clock = waiting.front().due;
    std::pop_heap(waiting.begin(), waiting.end(), std::greater());
    waiting.pop_back();
    ++handled;
  }

  void external(const Ports& ports, BasicContext<T>& context) {
    clock = context.now();
    for (std::size_t i = 0; i < ports.in.size(); ++i) admit(clock, context.random());
  }

  void report(Results& results) const { results.add("events", handled); }

  void admit(const T& arrival, Random& random) {
    T due = arrival + TimeTraits<T>::nearest(random.exponential(mean_wait), resolution);
    waiting.push_back({std::move(due), random.chance(remote)
                                           ? static_cast<std::uint32_t>(random.below(lps))
                                           : self});
    std::push_heap(waiting.begin(), waiting.end(), std::greater());
  }
};

template <class T = Time>
Model make_phold(const Phold& shape) {
  const PholdProcess<T> prototype{.lps = static_cast<std::uint32_t>(shape.lps),
                                  .start_events = static_cast<std::uint32_t>(shape.start_events),
                                  .remote = shape.remote,
                                  .mean_wait = (shape.mean - shape.lookahead).to_double(),
                                  .lookahead = TimeTraits<T>::from_exact(shape.lookahead),
                                  .resolution = TimeTraits<T>::from_exact(shape.resolution)};
  Coupled top;
  const auto processes = top.add_array("lp", shape.lps, [prototype](std::size_t index) {
    PholdProcess<T> process = prototype;
    process.self = static_cast<std::uint32_t>(index);
    return process;
  });
  top.connect_addressed(processes->out, processes->in, shape.lookahead);
  return top;
}

Phold read_phold(const Arguments& arguments);
ModelEntry phold_entry();

}  // namespace exadevs::models
