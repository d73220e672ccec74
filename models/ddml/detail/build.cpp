#include <exadevs/core/coupled.hpp>
#include <exadevs/ddml/detail/build.hpp>
#include <exadevs/ddml/detail/from_text.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/native_machine.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace exadevs::ddml {
namespace {

using detail::FilePorts;
using detail::Guard;
using detail::Machine;
using Network = Coupled<FilePorts>;
using Handle = exadevs::Component<FilePorts>;

struct Count {
  std::size_t atomics = 0;
  std::size_t coupled = 0;

  void add(const Count& each, std::size_t times, const Position& where) {
    atomics += each.atomics * times;
    coupled += each.coupled * times;
    if (atomics <= limits::atomics && coupled <= limits::coupled_models) return;
    throw Fault(
        where,
        fmt::format(
            "a model may have at most {} atomic and {} coupled models. Make the arrays smaller.",
            limits::atomics, limits::coupled_models));
  }
};

struct Built {
  Network network;
  Count count{0, 1};
};

/// The guards of a component's outputs, each for the elements whose messages meet it.
class ComponentGuards {
 public:
  void add(const Guard& guard, const Elements& senders) { guards_.emplace_back(guard, senders); }

  bool is_uniform(std::size_t size) const {
    return std::ranges::all_of(guards_,
                               [size](const auto& guard) { return guard.second.size() == size; });
  }

  std::vector<Guard> of(std::size_t element) const {
    std::set<Guard> met;
    for (const auto& [guard, senders] : guards_) {
      if (element >= senders.first && element < senders.last) met.insert(guard);
    }
    return {met.begin(), met.end()};
  }

 private:
  std::vector<std::pair<Guard, Elements>> guards_;
};

Machine make_machine(const std::shared_ptr<const Program>& program, const Type& type,
                     std::vector<Value> parameters, std::vector<Guard> guards) {
  return Machine(std::make_shared<const detail::Setup>(
      detail::Setup{program, type, *type.behaviour(), std::move(parameters), std::move(guards)}));
}

class Builder {
 public:
  Builder(const std::shared_ptr<const Program>& program, const AtomicVisitor& visit)
      : program_(program), visit_(visit) {}

  Built top(const std::vector<Value>& parameters) {
    const Type& main = *program_->main;
    FilePorts ports = detail::ports_of(main);
    ports.halts.clear();
    for (Index i = 0; i < main.inputs.size(); ++i) ports.inputs[i] = top_input(main, i);
    if (main.structure() != nullptr) return coupled(main, std::move(ports), parameters, {});

    Built built{Network(std::move(ports)), {1, 1}};
    Network& network = built.network;
    std::string name = main.name.empty() ? "main" : main.name;
    std::ranges::replace_if(
        name, [](char c) { return c == '.' || c == '[' || c == ']'; }, '_');
    if (visit_) visit_(main, parameters);
    const Handle atomic = network.add(name, make_machine(program_, main, parameters, {}));
    for (Index i = 0; i < main.inputs.size(); ++i)
      network.connect(network->inputs[i], atomic->inputs[i]);
    for (Index i = 0; i < main.outputs.size(); ++i)
      network.connect(atomic->outputs[i], network->outputs[i]);
    return built;
  }

 private:
  Input<Value> top_input(const Type& main, Index input) {
    const Port& port = main.inputs[input];
    return {port.name,
            [program = program_, &port, passed = passed_from(main, input)](const InputText& cell) {
              Value message = read_message(cell, port);
              for (const Port* inner : passed) {
                if (!inner->domain.contains(message))
                  throw ValueError(inner->domain.refusal(message, inner->title));
              }
              return message;
            }};
  }

  /// The ports of coupled models that a message passes once it is at an input of `type`.
  const std::set<const Port*>& passed_from(const Type& type, Index input) {
    const auto [known, is_new] = passed_.try_emplace(&type.inputs[input]);
    std::set<const Port*>& ports = known->second;
    if (!is_new || type.structure() == nullptr) return ports;
    ports.insert(&type.inputs[input]);
    for (const Coupling& coupling : type.structure()->couplings) {
      // Which messages take an optional coupling is not known here.
      if (coupling.from.component != none || coupling.from.port != input || coupling.condition)
        continue;
      ports.merge(passed_at(type, coupling.to, {}));
    }
    return ports;
  }

  /// The same for the receiving end of a coupling in `type`, whose own outputs have `guards`.
  std::set<const Port*> passed_at(const Type& type, const End& to,
                                  const std::vector<Guard>& guards) {
    if (to.component != none) return passed_from(type.owner(to), to.port);
    std::set<const Port*> ports{&type.outputs[to.port]};
    for (const Guard& guard : guards) {
      if (guard.output == to.port) ports.insert(guard.port);
    }
    return ports;
  }

  std::vector<ComponentGuards> find_guards(const Type& type, const Layout& layout,
                                           const std::vector<Guard>& own) {
    std::vector<ComponentGuards> guards(layout.sizes.size());
    for (const Wire& wire : layout.wires) {
      const End& from = wire.coupling->from;
      if (from.component == none || wire.to.size() == 0) continue;
      for (const Port* port : passed_at(type, wire.coupling->to, own)) {
        if (!port->domain.includes(type.source(from).domain))
          guards[from.component].add({from.port, port}, wire.from);
      }
    }
    return guards;
  }

  Built coupled(const Type& type, FilePorts ports, const std::vector<Value>& parameters,
                const std::vector<Guard>& own) {
    const Structure& structure = *type.structure();
    const Layout layout = lay_out(structure, parameters);
    work_.add({0, 1}, 1, type.where);
    if (wires_ += layout.wires.size(); wires_ > limits::couplings) {
      throw Fault(type.where,
                  fmt::format("a model may have at most {} separate couplings. Give fewer coupled "
                              "models parameters of their own.",
                              limits::couplings));
    }
    const std::vector<ComponentGuards> guards = find_guards(type, layout, own);
    Built built{Network(std::move(ports))};
    std::vector<Handle> handles;
    for (Index i = 0; i < structure.components.size(); ++i) {
      const Component& component = structure.components[i];
      const Part part{component, layout.sizes[i], parameters, guards[i]};
      handles.push_back(component.type->behaviour() != nullptr ? add_atomics(built, part)
                        : component.type->native() != nullptr  ? add_native(built, part)
                                                               : add_coupled(built, part));
    }
    for (const Wire& wire : layout.wires) connect(built.network, handles, wire);
    if (!structure.priority.empty()) built.network.select(structure.priority);
    for (const SelectFlag& flag : structure.flags) built.network.select_if(flag.among, flag.chosen);
    return built;
  }

  struct Part {
    const Component& component;
    std::size_t size;
    const std::vector<Value>& outer;
    const ComponentGuards& guards;

    bool is_uniform() const {
      const auto varies = [](const Assignment& argument) {
        return (argument.value.uses & use::index) != 0;
      };
      return std::ranges::none_of(component.arguments, varies) && guards.is_uniform(size);
    }
  };

  Handle add_atomics(Built& built, const Part& part) {
    const Component& component = part.component;
    built.count.add({1, 0}, part.size, component.where);
    std::vector<Value> first;
    if (part.size != 0) {
      first = parameters_of(component, part.outer, 0);
      const std::vector<Value> last = parameters_of(component, part.outer, part.size - 1);
      if (visit_) visit_(*component.type, first);
      if (visit_ && !part.is_uniform()) visit_(*component.type, last);
    }
    if (part.size == 0 || part.is_uniform())
      return add_copies(
          built, part,
          make_machine(program_, *component.type, std::move(first), part.guards.of(0)));
    return built.network.add_array(
        component.name, part.size,
        [program = program_, &component, outer = part.outer, guards = part.guards](std::size_t i) {
          return make_machine(program, *component.type, parameters_of(component, outer, i),
                              guards.of(i));
        });
  }

  Handle add_native(Built& built, const Part& part) {
    const Component& component = part.component;
    const Type& type = *component.type;
    if (part.size == 0) return add_copies(built, part, Network(detail::ports_of(type)));
    const auto configure = [program = program_, &component, outer = part.outer](std::size_t i) {
      return Configuration(program, *component.type, parameters_of(component, outer, i), outer);
    };
    if (const auto& make = type.native()->definition.coupled) {
      built.count.add({1, 1}, part.size, component.where);
      if (part.is_uniform()) return add_copies(built, part, make(configure(0)));
      return built.network.add_array(component.name, part.size,
                                     [&](std::size_t i) { return make(configure(i)); });
    }
    built.count.add({1, 0}, part.size, component.where);
    const auto make = [program = program_, &type, configure, guards = part.guards](std::size_t i) {
      return detail::NativeMachine(program, type, configure(i), guards.of(i));
    };
    // The last element shows most mistakes that depend on the index, before the run starts.
    detail::NativeMachine last = make(part.size - 1);
    if (part.is_uniform()) return add_copies(built, part, std::move(last));
    return built.network.add_array(component.name, part.size, make);
  }

  Handle add_coupled(Built& built, const Part& part) {
    const Component& component = part.component;
    if (part.size == 0) return add_copies(built, part, Network(detail::ports_of(*component.type)));
    const auto element = [&](std::size_t i, std::size_t times) {
      const Built& inner =
          shared(*component.type, parameters_of(component, part.outer, i), part.guards.of(i));
      built.count.add(inner.count, times, component.where);
      return inner.network;
    };
    if (part.is_uniform()) return add_copies(built, part, element(0, part.size));
    Count().add({0, 1}, part.size, component.where);
    return built.network.add_array(component.name, part.size,
                                   [&](std::size_t i) { return element(i, 1); });
  }

  template <class M>
  static Handle add_copies(Built& built, const Part& part, M model) {
    if (!part.component.size) return built.network.add(part.component.name, std::move(model));
    return built.network.add_array(part.component.name, part.size, std::move(model));
  }

  /// Builds equal models once, or types that each hold two of the next would take exponential time.
  const Built& shared(const Type& type, const std::vector<Value>& parameters,
                      const std::vector<Guard>& guards) {
    std::string written;
    for (const Value& value : parameters) written += value.identity();
    auto key = std::tuple(&type, std::move(written), guards);
    if (const auto found = shared_.find(key); found != shared_.end()) return found->second;
    return shared_
        .emplace(std::move(key), coupled(type, detail::ports_of(type), parameters, guards))
        .first->second;
  }

  static void connect(Network& network, const std::vector<Handle>& handles, const Wire& wire) {
    const End& from = wire.coupling->from;
    const End& to = wire.coupling->to;
    const Input<Value>* own_input = from.component == none ? &network->inputs[from.port] : nullptr;
    const auto reach = [&](const auto& source) {
      if (to.component == none)
        return network.connect(source, network->outputs[to.port], wire.delay);
      const Handle receivers = handles[to.component].slice(wire.to.first, wire.to.last);
      const Input<Value>& target = receivers->inputs[to.port];
      if (to.form == End::Form::addressed)
        return network.connect_addressed(source, target, wire.delay);
      if (wire.is_pairwise) return network.connect_pairwise(source, target, wire.delay);
      network.connect(source, target, wire.delay);
    };
    if (own_input != nullptr) return reach(*own_input);
    reach(handles[from.component].slice(wire.from.first, wire.from.last)->outputs[from.port]);
  }

  const std::shared_ptr<const Program>& program_;
  const AtomicVisitor& visit_;
  std::map<const Port*, std::set<const Port*>> passed_;
  std::map<std::tuple<const Type*, std::string, std::vector<Guard>>, Built> shared_;
  /// What has been built, where a shared model counts once.
  Count work_;
  std::size_t wires_ = 0;
};

}  // namespace

BuiltModel build(const std::shared_ptr<const Program>& program,
                 const std::vector<Value>& parameters, const AtomicVisitor& visit) {
  const Built built = Builder(program, visit).top(parameters);
  return {built.network, built.count.atomics};
}

}  // namespace exadevs::ddml
