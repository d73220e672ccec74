#include <exadevs/cli/detail/component/converting.hpp>
#include <exadevs/cli/detail/component/rewiring.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

// Values travel between the model's own ports and its atomics on twins of the ports and couplings
// in between, while the model's other couplings keep their C++ types. Twins on the way in are apart
// from those on the way out, or a message between two atomics could arrive on both.
namespace exadevs::detail::component {
namespace {

constexpr std::size_t deepest_port = 1000;

enum Way { inwards, outwards };

/// One network of the model, and what is to be added to it.
struct Twins {
  std::shared_ptr<Network> network;
  /// The couplings by the end from which a walk from the model's own ports meets them.
  std::array<std::multimap<std::pair<Index, Index>, const Coupling*>, 2> onward = {};
  std::array<std::set<const Coupling*>, 2> doubled = {};
  /// For each own port that was entered, those by which the walk left again.
  std::array<std::map<Index, std::set<Index>>, 2> exits = {};
  /// By member: atomics' inputs on the way in, and their outputs on the way out.
  std::array<std::map<Index, Conversions>, 2> conversions = {};
  std::set<Index> entered_members = {};
};

const std::vector<PortInfo>& side(const Interface& ports, bool is_output) {
  return is_output ? ports.outputs : ports.inputs;
}

class Rewiring {
 public:
  Rewiring(Network& shell, const Network& model, const ddml::Site& site)
      : shell_(shell), model_(model), site_(site) {}

  void run() {
    for (const Way way : {inwards, outwards}) {
      const std::vector<PortInfo>& own = side(*model_.interface, way == outwards);
      shell_ports_[way].assign(own.size(), none);
      Index number = 0;
      for (const PortInfo& port : side(*shell_.interface, way == outwards)) {
        const auto found = std::ranges::find(own, port.name, &PortInfo::name);
        if (found == own.end()) {
          refuse(
              fmt::format("has no port {} with these parameters. Those that decide its ports "
                          "must be constants.",
                          ddml::quote(port.name)));
        }
        value_type_ = port.type;
        start_ = &*found;
        shell_ports_[way][found - own.begin()] = number++;
        walk(model_, way, static_cast<Index>(found - own.begin()), 0);
      }
    }
    const Network& top = *twins_of(model_).network;
    for (auto& [original, twins] : all_) add_twins(*original, twins);
    shell_.members = top.members;
    shell_.couplings = top.couplings;
    shell_.priority = top.priority;
    shell_.flags = top.flags;
    shell_.fault = top.fault;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw ddml::Fault(site_.where, site_.title + ' ' + cause);
  }

  Twins& twins_of(const Network& network) {
    const auto [found, is_new] = all_.try_emplace(&network);
    Twins& twins = found->second;
    if (!is_new) return twins;
    twins.network = std::make_shared<Network>(network);
    for (const Coupling& coupling : network.couplings) {
      twins.onward[inwards].emplace(std::pair(coupling.from.member, coupling.from.port), &coupling);
      twins.onward[outwards].emplace(std::pair(coupling.to.member, coupling.to.port), &coupling);
    }
    return twins;
  }

  /// Follows the couplings from an own input, or backwards from an own output.
  const std::set<Index>& walk(const Network& network, Way way, Index port, std::size_t depth) {
    if (depth > deepest_port)
      refuse(fmt::format("has a port that leads through more than {} levels.", deepest_port));
    Twins& twins = twins_of(network);
    const auto [known, is_new] = twins.exits[way].try_emplace(port);
    std::set<Index>& exits = known->second;
    if (!is_new) return exits;
    std::set<std::pair<Index, Index>> seen;
    for (std::vector<std::pair<Index, Index>> pending{{none, port}}; !pending.empty();) {
      const std::pair<Index, Index> at = pending.back();
      pending.pop_back();
      if (!seen.insert(at).second) continue;
      for (auto [next, last] = twins.onward[way].equal_range(at); next != last; ++next) {
        twins.doubled[way].insert(next->second);
        const End& end = way == inwards ? next->second->to : next->second->from;
        if (end.member == none) {
          exits.insert(end.port);
        } else if (const Member& member = network.members[end.member]; member.atomics) {
          twins.conversions[way][end.member].emplace(end.port, conversion_at(member, end));
        } else {
          twins.entered_members.insert(end.member);
          for (const auto& element : member.networks) {
            for (const Index exit : walk(*element, way, end.port, depth + 1))
              pending.emplace_back(end.member, exit);
          }
        }
      }
    }
    return exits;
  }

  Conversion conversion_at(const Member& member, const End& end) const {
    PortInfo port = side(*member.interface, end.is_output)[end.port];
    if (!port.parser) port.parser = start_->parser;
    return {port,
            {site_.where,
             fmt::format("the {} {} of {}", end.is_output ? "output" : "input",
                         ddml::quote(start_->name), site_.title),
             site_.resolution}};
  }

  /// With so many more copies of the inputs and of the outputs, which carry values.
  std::shared_ptr<const Interface> with_twins(const Interface& ports, int inputs,
                                              int outputs) const {
    Interface more = ports;
    for (; inputs > 0; --inputs) {
      for (const PortInfo& port : ports.inputs) more.inputs.push_back({port.name, value_type_});
    }
    for (; outputs > 0; --outputs) {
      for (const PortInfo& port : ports.outputs) more.outputs.push_back({port.name, value_type_});
    }
    return std::make_shared<const Interface>(std::move(more));
  }

  End twin_of(End end, const Network& original, Way way) const {
    if (end.member == none && &original == &model_) {
      // What passes straight through the model has its twin on the way in.
      const bool is_twice = way == outwards && !end.is_output;
      end.port = is_twice ? none : shell_ports_[end.is_output ? outwards : inwards][end.port];
      return end;
    }
    const Member* member = end.member == none ? nullptr : &original.members[end.member];
    const Interface& ports = member == nullptr ? *original.interface : *member->interface;
    const Index copy = way == inwards || (member != nullptr && member->atomics) ? 1 : 2;
    end.port += copy * static_cast<Index>(side(ports, end.is_output).size());
    return end;
  }

  void add_twins(const Network& original, Twins& twins) const {
    Network& network = *twins.network;
    network.interface = with_twins(*original.interface, 2, 2);
    if (&original == &model_) {
      std::erase_if(network.couplings, [](const Coupling& coupling) {
        return coupling.from.member == none || coupling.to.member == none;
      });
    }
    for (const Way way : {inwards, outwards}) {
      for (const Coupling* coupling : twins.doubled[way]) {
        const Coupling twin{twin_of(coupling->from, original, way),
                            twin_of(coupling->to, original, way), coupling->pattern,
                            coupling->delay};
        if (twin.from.port != none && twin.to.port != none) network.couplings.push_back(twin);
      }
    }
    for (const Index number : twins.entered_members) {
      Member& member = network.members[number];
      member.interface = with_twins(*member.interface, 2, 2);
      for (auto& element : member.networks) element = all_.at(element.get()).network;
    }
    for (auto& [number, conversions] : twins.conversions[inwards]) {
      Member& member = network.members[number];
      member.atomics = converting_inputs(member, std::move(conversions));
      member.interface = with_twins(*member.interface, 1, 0);
    }
    if (!twins.conversions[outwards].empty()) add_outlet(network, twins.conversions[outwards]);
  }

  void add_outlet(Network& network, const std::map<Index, Conversions>& senders) const {
    const auto outlet = static_cast<Index>(network.members.size());
    Interface ports;
    std::vector<Onward> onward;
    for (const auto& [number, conversions] : senders) {
      Member& member = network.members[number];
      for (const auto& [port, conversion] : conversions) {
        network.couplings.push_back(
            {{{.member = number, .count = member.count}, port, true},
             {{.member = outlet, .count = 0}, static_cast<Index>(onward.size()), false},
             Pattern::addressed,
             {}});
        ports.inputs.push_back({member.interface->outputs[port].name, &conversion.type()});
        onward.push_back({static_cast<Index>(member.interface->outputs.size()) + port, conversion});
      }
      member.interface = with_twins(*member.interface, 0, 1);
    }
    network.members.push_back({.name = "[outlet]",
                               .count = 0,
                               .is_array = true,
                               .interface = std::make_shared<const Interface>(std::move(ports)),
                               .atomics = converting_outlet(std::move(onward))});
  }

  Network& shell_;
  const Network& model_;
  const ddml::Site& site_;
  const ValueType* value_type_ = nullptr;
  /// The model's own port from which the present walk started.
  const PortInfo* start_ = nullptr;
  /// For each input and each output of the model, that of the shell, or `none`.
  std::array<std::vector<Index>, 2> shell_ports_;
  std::map<const Network*, Twins> all_;
};

}  // namespace

void fill(Network& shell, const Network& model, const ddml::Site& site) {
  Rewiring(shell, model, site).run();
}

}  // namespace exadevs::detail::component
