#include "support/faults.hpp"

#include <exadevs/core/error.hpp>
#include <exadevs/core/modelling.hpp>

namespace exadevs::test {
namespace {

struct Pipe {
  Input<int> in{"in"};
  Output<int> out{"out"};
};
using Box = Coupled<Pipe>;

enum class Flaw {
  none,
  factory,
  initialize,
  time_advance,
  negative_advance,
  output,
  internal,
  external,
  confluent,
  report,
  throws_a_number,
  throws_a_number_in_report,
  reads_past_the_bag,
  far_address,
  negative_address,
  no_address,
};

/// Fires for ever, and shows its flaw from time 2 on.
struct Worker {
  using Ports = Pipe;

  Flaw flaw = Flaw::none;
  Time period = 1;
  std::size_t self = 0;
  Time clock = 0;
  Time next = period;

  bool shows(Flaw wanted, const Time& now) const { return flaw == wanted && now >= 2; }
  void may_throw(Flaw wanted, const Time& now = 2) const {
    if (shows(wanted, now)) throw std::runtime_error("broken " + std::to_string(self));
  }

  void initialize() const { may_throw(Flaw::initialize); }
  Time time_advance() const {
    may_throw(Flaw::time_advance, clock);
    if (shows(Flaw::negative_advance, clock)) return Time::ratio(-1, 3);
    return next > 9 ? Time::infinity() : next - clock;
  }
  void output(Ports& ports) const {
    may_throw(Flaw::output, next);
    if (shows(Flaw::throws_a_number, next)) throw 7;
    if (shows(Flaw::far_address, next)) return ports.out.send_to(8, 0);
    if (shows(Flaw::negative_address, next)) return ports.out.send_to(self - 100, 0);
    if (shows(Flaw::no_address, next)) return ports.out.send(0);
    ports.out.send_to((self + 1) % 8, 0);
  }
  void internal() {
    may_throw(Flaw::internal, next);
    clock = std::exchange(next, next + period);
  }
  void external(const Ports& ports, Context& context) {
    clock = context.now();
    may_throw(Flaw::external, clock);
    if (shows(Flaw::reads_past_the_bag, clock)) self += ports.in[ports.in.size()];
  }
  void confluent(const Ports& /*ports*/) {
    may_throw(Flaw::confluent, next);
    internal();
  }
  void report(Results& /*results*/) const {
    may_throw(Flaw::report);
    if (flaw == Flaw::throws_a_number_in_report) throw 7;
  }
};

/// Workers 3 and 6 have the flaw, and the lower one must be named wherever it is placed.
std::function<Model()> crew(Flaw flaw, const Time& delay = 0.25_s) {
  return [=] {
    Box inner;
    const auto workers = inner.add_array("worker", 8, [flaw](std::size_t self) {
      Worker worker{.flaw = self == 3 || self == 6 ? flaw : Flaw::none, .self = self};
      worker.may_throw(Flaw::factory);
      return worker;
    });
    inner.connect_addressed(workers->out, workers->in, delay);
    Box top;
    // Unconnected, so that its rank runs ahead of the failure, and ends later than the others.
    top.add("bystander", Worker{.period = Time::ratio(9, 100)});
    top.add("crew", inner);
    return Model(top);
  };
}

/// Passes on what it gets at once, and may start with a message of its own at time 1.5.
struct Echo {
  using Ports = Pipe;

  Time wait = Time::infinity();

  Time time_advance() const { return wait; }
  static void output(Ports& ports) { ports.out.send_to(0, 0); }
  void internal() { wait = Time::infinity(); }
  void external(const Ports& /*ports*/) { wait = 0; }
};

Model echo_ring() {
  Box top;
  const auto echo =
      top.add_array("echo", 4, [](std::size_t self) { return self == 0 ? Echo{1.5_s} : Echo{}; });
  top.connect_pairwise(echo.slice(0, 3)->out, echo.slice(1, 4)->in);
  top.connect(echo[3]->out, echo[0]->in);
  return top;
}

Model spinner() {
  Box top;
  top.add_array("idle", 3, Echo{});
  top.add_array("spinner", 2, Worker{.period = 0});
  return top;
}

/// `spoil` is given the model 'box' and its array 'row' of three.
std::function<Model()> spoiled(void (*spoil)(Box&, const Component<Pipe>&)) {
  return [spoil] {
    Box box;
    spoil(box, box.add_array("row", 3, Echo{1}));
    Box top;
    top.add("box", box);
    return Model(top);
  };
}

std::vector<Fault> faults_of_atomics() {
  const auto at = [](const std::string& rest) { return "model 'crew.worker[3]' at time " + rest; };
  const std::string odd = "it threw something that is not a std::exception";
  const auto loop = [](const std::string& start, const std::string& steps) {
    return start + ": it is still active after " + steps +
           " steps in this instant, which looks like a zero-time loop; if it is not one, raise the "
           "limit (--max-steps)";
  };
  return {
      {"factory", crew(Flaw::factory), at("0: broken 3")},
      {"initialize", crew(Flaw::initialize), at("0: broken 3")},
      {"time_advance", crew(Flaw::time_advance), at("2: broken 3")},
      {"negative_advance", crew(Flaw::negative_advance),
       at("2: the time advance is -1/3, but must not be negative")},
      {"output", crew(Flaw::output), at("2: broken 3")},
      {"output_without_lookahead", crew(Flaw::output, 0), at("2: broken 3")},
      {"internal", crew(Flaw::internal), at("2: broken 3")},
      {"external", crew(Flaw::external), at("2.25: broken 3")},
      {"confluent", crew(Flaw::confluent, 0), at("2: broken 3")},
      {"report", crew(Flaw::report), at("9.25: broken 3")},
      {"throws_a_number", crew(Flaw::throws_a_number), at("2: " + odd)},
      {"throws_a_number_in_report", crew(Flaw::throws_a_number_in_report), at("9.25: " + odd)},
      {"reads_past_the_bag", crew(Flaw::reads_past_the_bag),
       at("2.25: read past the end of the bag on port 'in'")},
      {"far_address", crew(Flaw::far_address),
       at("2: a message is addressed to element 8 of an array of 8")},
      {"negative_address", crew(Flaw::negative_address),
       at("2: a message's address is negative or too large")},
      {"no_address", crew(Flaw::no_address),
       at("2: a message on an addressed coupling has no address; send it with send_to")},
      {"loop_of_one", spinner, loop("model 'spinner[0]' at time 0", "100000")},
      {"loop_across_ranks",
       echo_ring,
       loop("model 'echo[2]' at time 1.5", "102"),
       {.max_steps = 102}},
  };
}

std::vector<Fault> faults_of_structure() {
  using Row = const Component<Pipe>&;
  const auto bad = [](const std::string& rest) { return "model 'box', before time 0: " + rest; };
  return {
      {"input_as_source", spoiled([](Box& box, Row row) { box.connect(row->in, row->in); }),
       bad("bad coupling row.in -> row.in: a component's input cannot be a source")},
      {"output_as_target", spoiled([](Box& box, Row row) { box.connect(row[1]->out, row->out); }),
       bad("bad coupling row[1].out -> row.out: a component's output cannot be a destination")},
      {"own_output_as_source", spoiled([](Box& box, Row row) { box.connect(box->out, row->in); }),
       bad("bad coupling out -> row.in: a model's own output cannot be a source")},
      {"own_input_as_target", spoiled([](Box& box, Row row) { box.connect(row->out, box->in); }),
       bad("bad coupling row.out -> in: a model's own input cannot be a destination")},
      {"foreign_component",
       spoiled([](Box& box, Row row) { box.connect(row->out, Box().add("row", Echo{})->in); }),
       bad("bad coupling row.out -> row.in: 'row.in' is not a port of this model or of one of its "
           "components")},
      {"loose_port", spoiled([](Box& box, Row row) { box.connect(row->out, Pipe().out); }),
       bad("bad coupling row.out -> out: 'out' is not a port of this model or of one of its "
           "components")},
      {"index_out_of_bounds", spoiled([](Box& box, Row row) { box.connect(row->out, row[3]->in); }),
       bad("bad coupling row.out -> row[3].in: an index or a slice is out of bounds; 'row' has 3 "
           "elements")},
      {"index_out_of_a_slice",
       spoiled([](Box& box, Row row) { box.connect(row.slice(0, 2)[2]->out, row->in); }),
       bad("bad coupling row[2].out -> row.in: an index or a slice is out of bounds; 'row' has 3 "
           "elements")},
      {"negative_delay", spoiled([](Box& box, Row row) { box.connect(row->out, row->in, -1); }),
       bad("bad coupling row.out -> row.in: the delay must be finite and not negative, but is -1")},
      {"infinite_delay",
       spoiled([](Box& box, Row row) { box.connect(row->out, row->in, Time::infinity()); }),
       bad("bad coupling row.out -> row.in: the delay must be finite and not negative, but is "
           "inf")},
      {"unequal_pairs",
       spoiled([](Box& box, Row row) { box.connect_pairwise(row->out, row.slice(1, 3)->in); }),
       bad("bad coupling row.out -> row[1:3].in: a pairwise coupling needs as many senders as "
           "receivers, not 3 and 2")},
      {"addressed_output",
       spoiled([](Box& box, Row row) { box.connect_addressed(row->out, box->out); }),
       bad("bad coupling row.out -> out: an addressed coupling must lead to an array")},
      {"addressed_twice", spoiled([](Box& box, Row row) {
         Box cell;
         cell.connect_addressed(cell->in, cell.add_array("deep", 2, Echo{})->in);
         box.connect_addressed(row->out, box.add_array("cell", 2, cell)->in);
       }),
       "model 'box.cell[0]', before time 0: bad coupling to deep.in: a message can cross only one "
       "addressed coupling"},
      {"addressed_to_no_atomics", spoiled([](Box& box, Row row) {
         box.connect_addressed(row->out, box.add_array("nobody", 0, Echo{})->in);
       }),
       "model 'box.row[0]' at time 1: a message is addressed to element 0 of an array of 0"},
      {"addressed_to_no_boxes", spoiled([](Box& box, Row row) {
         box.connect_addressed(row->out, box.add_array("nobody", 0, Box())->in);
       }),
       "model 'box.row[0]' at time 1: a message is addressed to element 0 of an array of 0"},
      {"loop_of_couplings", spoiled([](Box& box, Row row) {
         Box wire;
         wire.connect(wire->in, wire->out, 1);
         const auto added = box.add("wire", wire);
         box.connect(row->out, added->in);
         box.connect(added->out, added->in);
       }),
       "model 'box.wire', before time 0: bad coupling to out: it closes a loop that has no atomic "
       "model in it"},
      {"twin_names", spoiled([](Box& box, Row /*row*/) { box.add("row", Echo{}); }),
       bad("two components are called 'row'")},
      {"dotted_name", spoiled([](Box& box, Row /*row*/) { box.add("a.b", Echo{}); }),
       bad("bad component 'a.b': a name must not be empty or contain '.', '[' or ']'")},
      {"too_many_atomics",
       spoiled([](Box& box, Row /*row*/) { box.add_array("crowd", SIZE_MAX, Echo{}); }),
       bad("'crowd' passes the limit of 4000000000 atomic models")},
  };
}

struct Runner {
  struct Ports {
    Input<std::string> in{"in"};
    Output<std::string> out{"out"};
  };

  std::string text;
  bool has_baton = false;
  std::int64_t laps = 0;
  std::int64_t hops = 0;
  std::int64_t damaged = 0;

  Time time_advance() const { return has_baton && laps > 0 ? Time(0) : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(text); }
  void internal() {
    has_baton = false;
    --laps;
  }
  void external(const Ports& ports) {
    has_baton = true;
    ++hops;
    damaged += ports.in.front() == text ? 0 : 1;
  }
  void report(Results& results) const {
    results.add("hops", hops);
    results.add("damaged", damaged);
  }
};

}  // namespace

const std::vector<Fault>& faults() {
  static const std::vector<Fault> all = [] {
    std::vector<Fault> list = faults_of_atomics();
    for (const Fault& fault : faults_of_structure()) list.push_back(fault);
    return list;
  }();
  return all;
}

std::string failure_of(Job& job, const std::function<Model()>& build, const RunOptions& options) {
  try {
    run(job, build, options);
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no error";
}

Model text_ring(std::size_t bytes, std::int64_t laps, const Time& delay) {
  std::string text;
  for (std::size_t number = 0; number < 10'007; ++number) text += std::to_string(number);
  while (text.size() < bytes) text += text;
  text.resize(bytes);
  Coupled top;
  const auto ring = top.add_array("ring", 6, [=](std::size_t self) {
    return Runner{.text = text, .has_baton = self == 0, .laps = laps};
  });
  top.connect_pairwise(ring.slice(0, 5)->out, ring.slice(1, 6)->in, delay);
  top.connect(ring[5]->out, ring[0]->in, delay);
  return top;
}

}  // namespace exadevs::test
