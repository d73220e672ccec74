#include <exadevs/core/modelling.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <string>

namespace exadevs::models {
namespace {

struct LightPorts {
  Input<int> button{"button"};
  Output<std::string> sign{"sign"};
};

/// A press turns red to orange, and starts any other colour anew.
struct Light {
  using Ports = LightPorts;
  enum class Colour { red, orange, white };

  Time red;
  Time orange;
  Time white;
  Colour colour = Colour::red;

  Time time_advance() const {
    return colour == Colour::red ? red : colour == Colour::orange ? orange : white;
  }
  void output(Ports& ports) const {
    if (colour != Colour::red) ports.sign.send(colour == Colour::orange ? "walk" : "wait");
  }
  void internal() {
    colour = colour == Colour::red      ? Colour::orange
             : colour == Colour::orange ? Colour::white
                                        : Colour::red;
  }
  void external(const Ports& /*ports*/) {
    if (colour == Colour::red) colour = Colour::orange;
  }

  std::string name() const {
    return colour == Colour::red ? "red" : colour == Colour::orange ? "orange" : "white";
  }
  void show(StateFields& fields) const { fields.add("colour", name()); }
  void report(Results& results) const { results.set("colour", name()); }
};

Model build_traffic_light(const Arguments& arguments) {
  Coupled<LightPorts> top;
  const auto light = top.add(
      "light", Light{arguments.time("red"), arguments.time("orange"), arguments.time("white")});
  top.connect(top->button, light->button);
  top.connect(light->sign, top->sign);
  return top;
}

}  // namespace

ModelEntry traffic_light_entry() {
  return {.name = "traffic-light",
          .summary = "A pedestrian light: presses on 'button' give walk and wait on 'sign'",
          .parameters = {{"red", "45", "How long it stays red"},
                         {"orange", "5", "How long it stays orange before the sign says walk"},
                         {"white", "15", "How long the sign says walk"}},
          .build = build_traffic_light,
          .until = 60};
}

}  // namespace exadevs::models
