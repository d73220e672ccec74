#include <exadevs/core/modelling.hpp>

#include "support/blueprint.hpp"

#include <functional>
#include <ostream>

namespace exadevs::test {
namespace {

using Integer = std::int64_t;
using List = std::vector<int>;

// inputs() and outputs() list the ports as inputs_of() and outputs_of() do.
struct RelayPorts {
  Input<Integer> in{"in"};
  Output<Integer> out{"out"};

  static auto inputs(auto& p) { return std::tie(p.in); }
  static auto outputs(auto& p) { return std::tie(p.out); }
};

struct ScribePorts {
  Output<std::string> say{"say"};
  Input<std::string> hear{"hear"};
  Output<Integer> out{"out"};

  static auto inputs(auto& p) { return std::tie(p.hear); }
  static auto outputs(auto& p) { return std::tie(p.say, p.out); }
};

struct MixerPorts {
  Input<Integer> a{"a"};
  Output<Integer> x{"x"};
  Input<std::string> hear{"hear"};
  Output<std::string> say{"say"};
  Input<Integer> b{"b"};
  Output<Integer> y{"y"};
  Input<List> take{"take"};
  Output<List> give{"give"};

  static auto inputs(auto& p) { return std::tie(p.a, p.hear, p.b, p.take); }
  static auto outputs(auto& p) { return std::tie(p.x, p.say, p.y, p.give); }
};

struct HubPorts {
  std::vector<Input<Integer>> in;
  std::vector<Output<Integer>> out;

  static auto inputs(auto& p) { return std::tie(p.in[0], p.in[1]); }
  static auto outputs(auto& p) { return std::tie(p.out[0], p.out[1]); }
};

struct HalterPorts {
  Input<Integer> in{"in"};
  Output<Integer> out{"out"};
  Halt halt;

  static auto inputs(auto& p) { return std::tie(p.in); }
  static auto outputs(auto& p) { return std::tie(p.out); }
};

template <class Tuple, class Visit>
void for_each_numbered(const Tuple& ports, Visit visit) {
  std::size_t number = 0;
  std::apply([&](auto&... port) { (visit(port, number++), ...); }, ports);
}

template <class Ports>
Bag bag_of(const Ports& ports) {
  Bag bag;
  for_each_numbered(Ports::inputs(ports), [&](const auto& port, std::size_t number) {
    for (const auto& value : port) bag.push_back({number, value});
  });
  return bag;
}

/// What all species share.
template <class P>
struct Atomic {
  using Ports = P;

  Automaton automaton;

  auto fields() { return std::tie(automaton); }
  void initialize() { automaton.initialize(); }
  Time time_advance() const { return automaton.sigma; }
  void output(Ports& ports) const {
    for (const Letter& letter : automaton.output()) {
      for_each_numbered(Ports::outputs(ports), [&]<class T>(Output<T>& port, std::size_t number) {
        if (number != letter.port) return;
        const T& value = std::get<T>(letter.value);
        automaton.delays_letters ? port.send_to(*letter.address, value, letter.delay)
                                 : port.send_to(*letter.address, value);
      });
    }
    if constexpr (std::is_same_v<Ports, HalterPorts>) {
      if (const auto reason = automaton.halt_reason()) ports.halt.send(*reason);
    }
  }
  void internal() { automaton.internal(); }
  void external(const Ports& ports) { automaton.external(bag_of(ports), std::nullopt); }
  void report(Results& results) const {
    results.add("transitions", automaton.transitions);
    results.set("state", automaton.text());
  }
  friend std::ostream& operator<<(std::ostream& out, const Atomic& atomic) {
    return out << atomic.automaton.text();
  }
};

struct Scribe : Atomic<ScribePorts> {
  void external(const Ports& ports, const Time& elapsed) {
    automaton.external(bag_of(ports), elapsed);
  }
};

struct Mixer : Atomic<MixerPorts> {
  void notice(Context& context) {
    automaton.notice(context.now(), context.path(), context.index());
  }
  void internal(Context& context) {
    notice(context);
    automaton.internal();
  }
  void external(const Ports& ports, const Time& elapsed, Context& context) {
    notice(context);
    automaton.external(bag_of(ports), elapsed);
  }
  void confluent(const Ports& ports, Context& context) {
    notice(context);
    automaton.confluent(bag_of(ports));
  }
};

struct Hub : Atomic<HubPorts> {
  static Ports ports() {
    return {{Input<Integer>("in0"), Input<Integer>("in1")},
            {Output<Integer>("out0"), Output<Integer>("out1")}};
  }
};

using Network = Coupled<MixerPorts>;
using AnyPort = std::variant<Input<Integer>, Input<std::string>, Input<List>, Output<Integer>,
                             Output<std::string>, Output<List>>;
/// Finds a port of a slice of a component, whatever the component's type.
using Handle = std::function<AnyPort(const Blueprint::End&, bool is_output)>;

template <class Ports>
AnyPort port_of(const Ports& ports, std::size_t wanted, bool is_output) {
  AnyPort found;
  const auto pick = [&](const auto& port, std::size_t number) {
    if (number == wanted) found = port;
  };
  is_output ? for_each_numbered(Ports::outputs(ports), pick)
            : for_each_numbered(Ports::inputs(ports), pick);
  return found;
}

/// `models` has one entry for all elements, or one for each.
template <class M>
Handle add(Network& network, const Blueprint::Member& member, const std::vector<M>& models) {
  const auto make = [models](std::size_t element) { return models[element]; };
  const auto component = !member.is_array ? network.add(member.name, models[0])
                         : models.size() == 1
                             ? network.add_array(member.name, member.count, models[0])
                             : network.add_array(member.name, member.count, make);
  return [component](const Blueprint::End& end, bool is_output) {
    const auto slice = component.slice(end.first, end.first + end.count);
    return port_of(*slice.operator->(), end.port, is_output);
  };
}

template <class M>
Handle add_atomics(Network& network, const Blueprint::Member& member) {
  std::vector<M> models(member.automata.size());
  for (std::size_t at = 0; at < models.size(); ++at) models[at].automaton = member.automata[at];
  return add(network, member, models);
}

Network build_network(const Blueprint& blueprint, std::size_t number);

Handle add_member(Network& network, const Blueprint::Member& member, const Blueprint& blueprint) {
  if (member.automata.empty()) {
    std::vector<Network> inner;
    for (const std::size_t number : member.networks)
      inner.push_back(build_network(blueprint, number));
    return add(network, member, inner);
  }
  constexpr std::array by_species{add_atomics<Atomic<RelayPorts>>, add_atomics<Scribe>,
                                  add_atomics<Mixer>, add_atomics<Hub>,
                                  add_atomics<Atomic<HalterPorts>>};
  return by_species.at(static_cast<std::size_t>(member.automata[0].species))(network, member);
}

template <class From, class To>
void connect(Network& network, const From& from, const To& to, const Blueprint::Coupling& how) {
  if constexpr (!std::is_same_v<typename From::value_type, typename To::value_type>) {
    throw std::logic_error("the blueprint joins ports of different types");
  } else if (how.pattern == Blueprint::Pattern::pairwise) {
    network.connect_pairwise(from, to, how.delay);
  } else if (how.pattern == Blueprint::Pattern::addressed) {
    network.connect_addressed(from, to, how.delay);
  } else {
    network.connect(from, to, how.delay);
  }
}

Network build_network(const Blueprint& blueprint, std::size_t number) {
  Network network;
  std::vector<Handle> handles;
  for (const Blueprint::Member& member : blueprint.networks[number].members)
    handles.push_back(add_member(network, member, blueprint));
  const auto find = [&](const Blueprint::End& end, bool is_source) {
    return end.member ? handles[*end.member](end, is_source)
                      : port_of(*network.operator->(), end.port, !is_source);
  };
  for (const Blueprint::Coupling& coupling : blueprint.networks[number].couplings) {
    std::visit([&](const auto& from, const auto& to) { connect(network, from, to, coupling); },
               find(coupling.from, true), find(coupling.to, false));
  }
  network.select(blueprint.networks[number].priority);
  for (const auto& [imminent, chosen] : blueprint.networks[number].exceptions)
    network.select_if({imminent.begin(), imminent.end()}, chosen);
  return network;
}

}  // namespace

Model build(const Blueprint& blueprint) { return build_network(blueprint, 0); }

}  // namespace exadevs::test
