#include <exadevs/cli/plugin.hpp>

#include <cstdlib>
#include <fstream>
#include <istream>

using namespace exadevs;

// Outside an unnamed namespace, as users' classes are.

/// The project of `exadevs new` has another class of this name, with the same ports.
struct Station {
  struct Ports {
    Input<int> in{"in"};
    Output<int> done{"done"};
  };
  int held = 0;

  Time time_advance() const { return held == 0 ? Time::infinity() : Time(); }
  void output(Ports& ports) const { ports.done.send(-held); }
  void internal() { held = 0; }
  void external(const Ports& ports) { held = ports.in.back(); }
};

/// Its state shows any change in the order of a bag, in a step, or in the kind of a transition.
struct Mixer {
  struct Ports {
    Input<int> in{"in"};
    Input<int> side{"side"};
    Output<int> out{"out"};
    Output<int> picked{"picked"};
  };
  int state;
  int bursts = 0;

  void take(int value) { state = (state * 31 + value) % 1009; }
  Time time_advance() const { return bursts > 0 ? 0 : 1 + state % 2; }
  void output(Ports& ports) const {
    ports.out.send(state);
    ports.out.send(state + 1, state % 3);
    ports.picked.send_to(state % 3, state);
  }
  void internal(Context& context) {
    take(static_cast<int>(context.random().below(100)));
    bursts = bursts == 0 && state % 4 == 0 ? 1 : 0;
  }
  void external(const Ports& ports) {
    for (const int value : ports.in) take(value);
    for (const int value : ports.side) take(2 * value);
  }
  void confluent(const Ports& ports) {
    take(7);
    bursts = 0;
    external(ports);
  }
};

enum class Colour : std::uint8_t { red, green, blue };
struct Signal {};
struct Parcel {
  double weight = 0;
  Time due;
  std::string label;
};
struct Point {
  int x = 0;
  int y = 0;

  friend std::istream& operator>>(std::istream& in, Point& point) {
    return in >> point.x >> point.y;
  }
};

/// Sends back at once what it gets, and a parcel for each signal.
struct Echo {
  template <class T>
  struct Both {
    Input<T> in;
    Output<T> out;
  };
  template <class T>
  static Both<T> both(const std::string& name) {
    return {Input<T>(name), Output<T>(name)};
  }
  struct Ports {
    Both<std::int8_t> small = both<std::int8_t>("small");
    Both<std::uint64_t> large = both<std::uint64_t>("large");
    Both<double> real = both<double>("real");
    Both<Time> time = both<Time>("time");
    Both<bool> truth = both<bool>("truth");
    Both<std::string> text = both<std::string>("text");
    Both<Colour> colour = both<Colour>("colour");
    Both<Point> point = both<Point>("point");
    Both<Parcel> parcel = both<Parcel>("parcel");
    Input<Signal> signal{"signal"};
  };
  std::optional<std::int8_t> small;
  std::optional<std::uint64_t> large;
  std::optional<double> real;
  std::optional<Time> time;
  std::optional<bool> truth;
  std::optional<std::string> text;
  std::optional<Colour> colour;
  std::optional<Point> point;
  std::optional<Parcel> parcel;
  bool is_due = false;

  template <class Self, class AnyPorts, class Visit>
  static void each(Self& self, AnyPorts& ports, Visit visit) {
    visit(self.small, ports.small);
    visit(self.large, ports.large);
    visit(self.real, ports.real);
    visit(self.time, ports.time);
    visit(self.truth, ports.truth);
    visit(self.text, ports.text);
    visit(self.colour, ports.colour);
    visit(self.point, ports.point);
    visit(self.parcel, ports.parcel);
  }
  Time time_advance() const { return is_due ? Time() : Time::infinity(); }
  void output(Ports& ports) const {
    each(*this, ports, [](const auto& held, auto& port) {
      if (held) port.out.send(*held);
    });
  }
  void internal() { *this = {}; }
  void external(const Ports& ports) {
    each(*this, ports, [](auto& held, const auto& port) {
      if (!port.in.empty()) held = port.in.back();
    });
    if (!ports.signal.empty()) parcel = {0.1 + 0.2, Time::ratio(1, 3), "a, b}"};
    is_due = true;
  }
};

namespace {

using Cell = Coupled<Mixer::Ports>;

/// Messages from outside and inside meet in one bag, and some pass straight through.
template <class Inner>
Cell around(const Inner& model, int state) {
  Cell cell;
  const auto first = cell.add("first", Mixer{state});
  const auto inner = cell.add("inner", model);
  cell.connect(cell->in, inner->in);
  cell.connect(cell->in, first->in, 1);
  cell.connect(first->out, inner->in);
  cell.connect(cell->side, inner->side);
  cell.connect(cell->side, cell->out, 2);
  cell.connect(inner->out, first->side);
  cell.connect(inner->out, cell->out);
  cell.connect(first->picked, cell->picked, 1);
  cell.connect(inner->picked, cell->picked);
  return cell;
}

Cell cell(int state) { return around(around(Mixer{state}, state + 1), state + 2); }

/// What components_test.py puts together in a file.
Model ring() {
  Cell top;
  const auto cells =
      top.add_array("cells", 3, [](std::size_t i) { return cell(10 * static_cast<int>(i)); });
  top.connect(top->in, cells->in);
  top.connect_pairwise(cells.slice(0, 2)->out, cells.slice(1, 3)->in);
  top.connect_addressed(cells->picked, cells->side);
  top.connect(cells[2]->out, top->out);
  return top;
}

struct FanPorts {
  Input<int> in{"in"};
  std::vector<Output<int>> outs;
};

Model fan(const Arguments& arguments) {
  FanPorts ports;
  for (int i = 0; i < arguments.integer("ways", 1); ++i)
    ports.outs.emplace_back("out" + std::to_string(i));
  Coupled<FanPorts> top(ports);
  for (const auto& out : top->outs) top.connect(top->in, out, arguments.time("delay"));
  return top;
}

std::string variable(const char* name) {
  return std::getenv(name) != nullptr ? std::getenv(name) : "";
}

/// Shows whether any of the library's code has run.
[[maybe_unused]] const bool has_started = std::ofstream(variable("STARTED")).good();

}  // namespace

Catalog exadevs::plugin_catalog() {
  const std::string fault = variable("FAULT");
  if (fault == "throws") throw std::runtime_error("the licence has expired");
  if (fault == "empty") return {};
  if (fault == "unbuilt") return {{"hollow"}};
  const auto make_cell = [](const Arguments& arguments) {
    return cell(static_cast<int>(arguments.integer("state", 0, 1000)));
  };
  return {{fault.empty() ? "ring" : fault,
           "Cells in a row",
           {},
           [](const Arguments&) { return ring(); },
           20,
           variable("REVISION")},
          {"cell", "", {{"state", "0", "the first state"}}, make_cell, 20},
          {"fan", "", {{"ways", "2", "outputs"}, {"delay", "0", "on each"}}, fan},
          {"negator", "", {}, [](const Arguments&) { return standalone(Station{}); }},
          {"echo", "", {}, [](const Arguments&) { return standalone(Echo{}); }}};
}
