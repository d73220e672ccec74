#include <exadevs/core/coupled.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/ddml/detail/native_model.hpp>

#include <ddml/support.hpp>
#include <gmock/gmock.h>

namespace exadevs::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Sends what a formula makes of each message, after a delay.
struct Echo {
  struct Ports {
    ddml::In<ddml::Value> in{"in"};
    ddml::In<Time> delay{"delay"};
    ddml::Out<ddml::Value> out{"out"};
  };

  ddml::Formula function;
  Time delay;
  std::optional<ddml::Value> held = {};

  auto fields() { return std::tie(delay, held); }
  void show(StateFields& fields) const { fields.add("delay", delay); }
  Time time_advance() const { return held ? delay : Time::infinity(); }
  void output(Ports& ports) const { ports.out.send(*held); }
  void internal() { held.reset(); }
  void external(const Ports& ports, Context& context) {
    for (const Time& time : ports.delay) delay = time;
    for (const ddml::Value& value : ports.in) held = function(&value, context);
  }
};

const ddml::Library& natives() {
  using Form = ddml::NativeParameter::Form;
  static const ddml::Library all{
      {.name = "Echo",
       .parameters = {{"delay", "1"}, {"function", "value", "", Form::formula, {"value"}}},
       .inputs = {{"in"}, {"delay", "real"}},
       .outputs = {{"out"}},
       .atomic =
           [](const ddml::Configuration& given) {
             return ddml::adapt(Echo{given.formula("function"), given.get<Time>("delay")});
           }},
      {.name = "Wire",
       .parameters = {{"port", "", "", Form::fixed, {}, true}},
       .outputs = {{"out"}},
       .coupled =
           [](const ddml::Configuration& given) {
             ddml::NativeCoupled wire(given.ports());
             wire.connect(wire->inputs[0], wire->outputs[0], 5);
             return wire;
           },
       .specialise =
           [](ddml::NativeType& type, const ddml::Configuration& given) {
             type.inputs = {{given.get<std::string>("port")}};
           }}};
  return all;
}

std::string native_file(const std::string& components, const std::string& couplings) {
  return with_types(
      "  M:\n    parameters: {k: 10}\n    inputs: [in]\n    outputs: {out: integer}\n"
      "    components: {" +
      components + "}\n    couplings: [" + couplings + "]\n");
}

std::vector<std::string> native_outputs(const std::string& text) {
  const ModelEntry entry = ddml::load("m.yaml", files({{"m.yaml", text}}), natives());
  Simulator simulator(entry.build(Arguments(entry.parameters, {})));
  std::vector<std::string> seen;
  simulator.on_output([&](const TopOutput& output) {
    seen.push_back(output.time.to_string() + ':' + output.message.value.text());
  });
  simulator.feed(2, Input<ddml::Value>("in"), ddml::Value(Time(3)));
  simulator.run();
  return seen;
}

std::string native_error(const std::string& components, const std::string& couplings) {
  try {
    native_outputs(native_file(components, couplings));
  } catch (const std::exception& error) {
    return error.what();
  }
  return "";
}

TEST(NativeTypes, TakeParametersAndFormulas) {
  EXPECT_THAT(native_outputs(native_file(
                  "'e[2]': {type: Echo, delay: index + 1/2, function: value * k + index + now}",
                  "in -> e.in, e.out -> out")),
              ElementsAre("2.5:32", "3.5:33"));
  EXPECT_THAT(native_outputs(native_file("e: Echo", "in -> e.in, in -> e.delay, e.out -> out")),
              ElementsAre("5:3"));
}

TEST(NativeTypes, CanBeCoupledAndChooseTheirPorts) {
  EXPECT_THAT(
      native_outputs(native_file("w: {type: Wire, port: left}", "in -> w.left, w.out -> out")),
      ElementsAre("7:3"));
}

TEST(NativeTypes, NameThePlaceOfAMistake) {
  const std::string wired = "in -> e.in, e.out -> out";
  EXPECT_THAT(native_error("e: Ecko", wired), HasSubstr("Did you mean 'Echo'?"));
  EXPECT_THAT(native_error("e: {type: Echo, dely: 1}", wired), HasSubstr("Did you mean 'delay'?"));
  EXPECT_THAT(native_error("e: {type: Echo, delay: -1}", wired),
              HasSubstr("m.yaml:8:41: the parameter 'delay' of Echo needs a time"));
  EXPECT_THAT(native_error("e: {type: Echo, delay: sqrt(real(2.5))}", wired),
              HasSubstr("resolution"));
  EXPECT_THAT(native_error("e: {type: Echo, function: elapsed}", wired), HasSubstr("'elapsed'"));
  EXPECT_THAT(native_error("e: {type: Echo, function: value / 2}", wired),
              HasSubstr("1.5 is outside the domain of the output 'out' of M"));
  EXPECT_THAT(native_error("e: Wire", ""), HasSubstr("the parameter 'port' of Wire is missing"));
}

}  // namespace
}  // namespace exadevs::test
