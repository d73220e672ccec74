#include "twins.hpp"

#include <exadevs/core/modelling.hpp>

#include <algorithm>
#include <deque>

namespace exadevs::test {
namespace {

using Count = std::int64_t;

struct Node {
  struct Ports {
    Input<Count> in{"in"};
    Output<Count> out{"out"};
  };
  bool holding;
  Count hops = 0;
  Count passed = 0;

  Time time_advance() const { return holding ? 1 : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(hops + 1); }
  void internal() {
    holding = false;
    ++passed;
  }
  // All tokens move in step, so none reaches a node that holds another.
  void external(const Ports& ports) {
    holding = true;
    hops = ports.in.front();
  }
  void report(Results& results) const {
    results.add("passes", passed);
    results.greatest("most_hops", hops);
  }
};

struct Generator {
  struct Ports {
    Input<bool> stop{"stop"};
    Output<Count> job{"job"};
  };
  Time period;
  Count next = 1;

  Time time_advance() const { return period; }
  void output(Ports& ports) const { ports.job.send(next); }
  void internal() { ++next; }
  void external(const Ports& /*ports*/) { period = Time::infinity(); }
};

struct Processor {
  using Ports = Node::Ports;
  Time service;
  Time left = Time::infinity();
  Count job = 0;

  Time time_advance() const { return left; }
  void output(Ports& ports) const { ports.out.send(job); }
  void internal() { left = Time::infinity(); }
  void external(const Ports& ports, const Time& elapsed) {
    if (left.is_infinite()) job = ports.in.front();
    left = left.is_infinite() ? service : left - elapsed;
  }
};

struct Transducer {
  struct Ports {
    Input<Count> arrived{"arrived"};
    Input<Count> solved{"solved"};
    Output<bool> stop{"stop"};
  };
  Time window;
  Time left = window;
  std::vector<Time> arrivals = {};
  Count done = 0;
  Time waited = 0;

  Time time_advance() const { return left; }
  void output(Ports& ports) const { ports.stop.send(true); }
  void internal() { left = Time::infinity(); }
  void external(const Ports& ports, Context& context) {
    if (left.is_infinite()) return;
    left = window - context.now();
    arrivals.insert(arrivals.end(), ports.arrived.size(), context.now());
    for (const Count job : ports.solved) {
      ++done;
      waited += context.now() - arrivals[job - 1];
    }
  }
  void report(Results& results) const {
    results.set("arrived", static_cast<Count>(arrivals.size()));
    results.set("solved", done);
    results.set("throughput", Time(done) / window);
    results.set("turnaround", done > 0 ? waited / done : 0);
  }
};

struct Arrivals {
  struct Ports {
    Output<Time> customer{"customer"};
  };
  Count count;
  Count lanes;
  Count lane = 0;
  Time clock = 0;
  Time gap = 0;

  void initialize(Context& context) {
    clock = context.now();
    lane = static_cast<Count>(context.random().below(lanes));
    gap = count-- > 0 ? Time::nearest(context.random().exponential(2.0 / lanes), 1_ms)
                      : Time::infinity();
  }
  Time time_advance() const { return gap; }
  void output(Ports& ports) const { ports.customer.send_to(lane, clock + gap); }
  void internal(Context& context) { initialize(context); }
};

struct Server {
  struct Ports {
    Input<Time> in{"in"};
    Output<Time> stay{"stay"};
  };
  std::deque<Time> queue;
  Time clock = 0;
  Time due = Time::infinity();
  Count longest = 0;

  void serve(Context& context) {
    due = clock + Time::nearest(context.random().exponential(1), 1_ms);
  }
  Time time_advance() const { return due - clock; }
  void output(Ports& ports) const { ports.stay.send(due - queue.front()); }
  void internal(Context& context) {
    clock = std::exchange(due, Time::infinity());
    queue.pop_front();
    if (!queue.empty()) serve(context);
  }
  void external(const Ports& ports, Context& context) {
    clock = context.now();
    for (const Time& customer : ports.in) {
      if (queue.empty()) serve(context);
      longest = std::max(longest, static_cast<Count>(queue.size()));
      queue.push_back(customer);
    }
  }
  void report(Results& results) const { results.greatest("longest_queue", longest); }
};

struct Tally {
  struct Ports {
    Input<Time> stay{"stay"};
  };
  Count customers = 0;
  Time total = 0;

  void external(const Ports& ports) {
    for (const Time& stay : ports.stay) total += stay;
    customers += static_cast<Count>(ports.stay.size());
  }
  void report(Results& results) const {
    results.set("customers", customers);
    results.set("mean_stay", (total / std::max<Count>(customers, 1)).to_double());
  }
};

template <class T>
struct OneOutput {
  Output<T> out;
};

}  // namespace

Model ring_twin(Count size, Count spacing) {
  Coupled top(OneOutput<Count>{Output<Count>("hops")});
  const auto nodes =
      top.add_array("node", size, [spacing](std::size_t i) { return Node{i % spacing == 0}; });
  top.connect_pairwise(nodes.slice(0, size - 1)->out, nodes.slice(1, size)->in, Time::ratio(1, 2));
  top.connect(nodes[size - 1]->out, nodes[0]->in, Time::ratio(1, 2));
  top.connect(nodes[size - 1]->out, top->out);
  return top;
}

Model gpt_twin(const Time& period, const Time& service, const Time& window) {
  Coupled top(OneOutput<Count>{Output<Count>("solved")});
  const auto generator = top.add("generator", Generator{period});
  const auto processor = top.add("processor", Processor{service});
  const auto transducer = top.add("transducer", Transducer{window});
  top.connect(generator->job, processor->in);
  top.connect(generator->job, transducer->arrived);
  top.connect(processor->out, transducer->solved);
  top.connect(processor->out, top->out);
  top.connect(transducer->stop, generator->stop);
  top.select({"processor", "generator", "transducer"});
  return top;
}

Model checkout_twin(Count tills, Count customers) {
  Coupled top(OneOutput<Time>{Output<Time>("stay")});
  const auto door = top.add("door", Arrivals{customers, tills});
  const auto till = top.add_array("till", tills, Server{});
  const auto tally = top.add("tally", Tally{});
  top.connect_addressed(door->customer, till->in);
  top.connect(till->stay, tally->stay);
  top.connect(till->stay, top->out);
  return top;
}

}  // namespace exadevs::test
