// Models for the tests of the command line, which get it as a user's program does.
#include <exadevs/cli/main.hpp>
#include <exadevs/core/modelling.hpp>

#include <istream>

namespace {

using namespace exadevs;

struct Signal {};

struct Point {
  int x = 0;
  int y = 0;

  friend std::istream& operator>>(std::istream& in, Point& point) {
    return in >> point.x >> point.y;
  }
};

struct Opaque {
  int inside = 0;
};

int parse_percent(const InputText& input) {
  if (!input.text.ends_with('%')) throw std::invalid_argument("expected a percentage");
  return static_cast<int>((Time::parse(input.number().substr(0, input.number().size() - 1)) * 10)
                              .to_integer()
                              .value_or(-1));
}

template <class T>
struct Wire {
  Input<T> in;
  Output<T> out;

  explicit Wire(const std::string& name) : in(name), out(name) {}
  explicit Wire(const Input<T>& input) : in(input), out(input.name()) {}
  auto fields() { return std::tie(in, out); }
};

struct EchoPorts {
  Wire<std::int64_t> number{"n"};
  Wire<std::uint8_t> byte{"byte"};
  Wire<double> real{"real"};
  Wire<float> single{"single"};
  Wire<bool> flag{"flag"};
  Wire<Time> span{"span"};
  Wire<std::string> text{"text"};
  Wire<Signal> signal{"signal"};
  Wire<Point> point{"point"};
  Wire<Opaque> opaque{"opaque"};
  Wire<int> permille{Input<int>("permille", parse_percent)};
  Wire<int> door{"tür"};
  Wire<int> lower{"twin"};
  Wire<int> upper{"TWIN"};
};

/// Sends each input straight out again, on the port of the same name.
Model echo(const Arguments& /*arguments*/) {
  Coupled<EchoPorts> top;
  detail::for_each_element(detail::fields_of(*top.operator->()),
                           [&top](const auto& wire) { top.connect(wire.in, wire.out); });
  return top;
}

struct TextPorts {
  Input<std::string> in{"in"};
  Output<std::string> out{"out"};
};

/// Passes on its last bag after a delay.
struct Relay {
  using Ports = TextPorts;

  Time delay;
  std::vector<std::string> held = {};
  int balance = 0;

  Time time_advance() const { return held.empty() ? Time::infinity() : delay; }
  void output(Ports& ports) const {
    for (const std::string& text : held) ports.out.send(text);
  }
  void internal() { held.clear(); }
  void external(const Ports& ports) {
    held.assign(ports.in.begin(), ports.in.end());
    balance -= static_cast<int>(held.size());
  }
  void show(StateFields& fields) const {
    fields.add("busy", !held.empty());
    fields.add("balance", balance);
    fields.add("share", balance / 4.0);
    fields.add("delay", delay);
    fields.add("first text", held.empty() ? "" : held.front());
  }
};

/// Sends its text once, at time 0, unless it is empty.
struct Source {
  using Ports = TextPorts;

  std::string text;

  Time time_advance() const { return text.empty() ? Time::infinity() : 0; }
  void output(Ports& ports) const { ports.out.send(text); }
  void internal() { text.clear(); }
};

/// A source, then `rows` parallel chains of `cells` relays, then one more relay.
Model relays(const Arguments& arguments) {
  const Relay relay{arguments.time("delay")};
  const auto length = static_cast<std::size_t>(arguments.integer("cells", 1));
  Coupled<TextPorts> row;
  const auto cells = row.add_array("cells", length, relay);
  row.connect(row->in, cells[0]->in);
  row.connect_pairwise(cells.slice(0, length - 1)->out, cells.slice(1, length)->in);
  row.connect(cells[length - 1]->out, row->out);

  Coupled<TextPorts> top;
  const auto source = top.add("source", Source{arguments.text("text")});
  const auto rows = top.add_array("rows", arguments.integer("rows", 1), row);
  const auto last = top.add(arguments.text("last"), relay);
  top.connect(top->in, rows->in);
  top.connect(source->out, rows->in);
  top.connect(rows->out, last->in);
  top.connect(last->out, top->out);
  return top;
}

enum class Fault { none, throws, negative, loop, halt, coupling };

/// Ticks every second, and goes wrong at time 3.
struct Clock {
  struct Ports {
    Input<int> in{"in"};
    Output<int> out{"out"};
    Halt halt;
  };

  Fault fault;
  int ticks = 0;

  Time time_advance() const {
    if (ticks < 3) return 1;
    return fault == Fault::negative ? -1 : fault == Fault::loop ? 0 : 1;
  }
  void output(Ports& ports) const {
    ports.out.send(ticks);
    if (fault == Fault::halt && ticks == 2) ports.halt.send("enough");
  }
  void internal() {
    if (++ticks == 3 && fault == Fault::throws) throw std::runtime_error("the spring broke");
  }
};

struct CountPorts {
  Output<int> out{"out"};
};

Model faulty(const Arguments& arguments) {
  const auto fault = static_cast<Fault>(
      arguments.choice("fault", {"none", "throws", "negative", "loop", "halt", "coupling"}));
  Coupled<CountPorts> top;
  const auto clocks = top.add_array(
      "clocks", 6, [fault](std::size_t index) { return Clock{index == 4 ? fault : Fault::none}; });
  top.connect(clocks[0]->out, top->out);
  top.connect(clocks[4]->out, clocks[fault == Fault::coupling ? 6 : 0]->in);
  return top;
}

}  // namespace

int main(int argc, char** argv) {
  return exadevs::main(
      argc, argv,
      {{.name = "echo", .build = echo},
       {.name = "relays",
        .parameters = {{"rows", "1", ""},
                       {"cells", "1", ""},
                       {"delay", "1", ""},
                       {"text", "", ""},
                       {"last", "last", ""}},
        .build = relays},
       {.name = "faulty", .parameters = {{"fault", "none", ""}}, .build = faulty, .until = 10}});
}
