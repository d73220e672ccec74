#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/relays.hpp>
#include <exadevs/ddml/detail/state_graph.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <compare>
#include <map>
#include <set>

namespace exadevs::ddml::detail {
namespace {

/// A type is examined with this many sets of parameters, and after that without any.
constexpr std::size_t examined_sets = 100;

/// A port of a coupled model, or of all elements of one of its components.
struct Terminal {
  Index component;
  Index port;
  bool starts_couplings;

  auto operator<=>(const Terminal&) const = default;
};

struct Hop {
  Terminal to;
  /// Null within a component.
  const Coupling* coupling;
};

/// A hop says that a message at any element of one terminal causes one at some element of the next,
/// in the same instant. So a cycle never ends, whatever the sizes of the arrays.
using Hops = std::map<Terminal, std::vector<Hop>>;

bool covers(std::vector<const Wire*> wires, std::size_t size) {
  std::ranges::sort(wires, {}, [](const Wire* wire) { return wire->from.first; });
  std::size_t covered = 0;
  for (const Wire* wire : wires) {
    if (wire->from.first <= covered) covered = std::max(covered, wire->from.last);
  }
  return covered == size;
}

Hops hops_along(const Layout& layout) {
  std::map<std::pair<Terminal, Terminal>, std::vector<const Wire*>> between;
  for (const Wire& wire : layout.wires) {
    const End& from = wire.coupling->from;
    const End& to = wire.coupling->to;
    if (wire.delay != Time() || wire.from.size() == 0 || wire.to.size() == 0) continue;
    between[{{from.component, from.port, true}, {to.component, to.port, false}}].push_back(&wire);
  }
  Hops hops;
  for (const auto& [ends, wires] : between) {
    const Index sender = ends.first.component;
    const auto is_addressed = [](const Wire* wire) {
      return wire->coupling->to.form == End::Form::addressed;
    };
    if (std::ranges::none_of(wires, is_addressed) &&
        covers(wires, sender == none ? 1 : layout.sizes[sender])) {
      hops[ends.first].push_back({ends.second, wires.front()->coupling});
    }
  }
  return hops;
}

Relays relays_through(const Type& type, Hops& hops) {
  Relays relays;
  for (Index input = 0; input < type.inputs.size(); ++input) {
    std::set<Terminal> seen;
    for (std::vector<Terminal> pending{{none, input, true}}; !pending.empty();) {
      const Terminal at = pending.back();
      pending.pop_back();
      if (!seen.insert(at).second) continue;
      if (at.component == none && !at.starts_couplings) relays.emplace(input, at.port);
      for (const Hop& hop : hops[at]) pending.push_back(hop.to);
    }
  }
  return relays;
}

/// Empty if there is none.
std::vector<const Coupling*> find_cycle(Hops& hops) {
  struct Visit {
    Terminal at;
    std::size_t taken = 0;
  };
  enum class Mark { unseen, on_path, done };
  std::map<Terminal, Mark> marks;
  for (const auto& start : hops) {
    if (marks[start.first] == Mark::done) continue;
    for (std::vector<Visit> path{{start.first}}; !path.empty();) {
      Visit& last = path.back();
      const bool is_done = last.taken == hops[last.at].size();
      marks[last.at] = is_done ? Mark::done : Mark::on_path;
      if (is_done) {
        path.pop_back();
        continue;
      }
      const Terminal next = hops[last.at][last.taken++].to;
      if (marks[next] == Mark::on_path) {
        std::vector<const Coupling*> cycle;
        for (auto step = std::ranges::find(path, next, &Visit::at); step != path.end(); ++step) {
          if (const Coupling* coupling = hops[step->at][step->taken - 1].coupling)
            cycle.push_back(coupling);
        }
        return cycle;
      }
      if (marks[next] == Mark::unseen) path.push_back({next});
    }
  }
  return {};
}

void report_cycle(const Type& type, const std::vector<const Coupling*>& cycle, Findings& findings) {
  constexpr std::size_t shown = 10;
  const auto sender = [&](const Coupling* coupling) {
    return type.structure()->components[coupling->from.component].name + '.' +
           type.source(coupling->from).name;
  };
  std::string path;
  for (std::size_t i = 0; i < std::min(cycle.size(), shown); ++i) path += sender(cycle[i]) + " -> ";
  findings.error(cycle.front()->from.where,
                 fmt::format("zero-time loop: a message that enters {}{}{} goes round for ever. "
                             "Add 'after DELAY' to one of these couplings, or give one of the "
                             "states that pass it on a positive 'lasts' or an 'if'.",
                             path, cycle.size() > shown ? "... -> " : "", sender(cycle.front())));
}

Relays relays_of_atomic(const Type& type, const std::vector<Value>* parameters) {
  return StateGraph(*type.behaviour(), parameters)
      .relays(static_cast<Index>(type.inputs.size()), static_cast<Index>(type.outputs.size()));
}

class RelayFinder {
 public:
  explicit RelayFinder(Findings& findings) : findings_(findings) {}

  Relays of(const Type& type, const std::vector<Value>& parameters) {
    auto& known = known_[&type];
    const auto found = std::ranges::find(known, parameters, &Instance::first);
    if (found != known.end()) return found->second;
    if (known.size() == examined_sets) return for_any_parameters(type);
    Relays relays;
    if (type.behaviour() != nullptr) relays = relays_of_atomic(type, &parameters);
    if (type.structure() != nullptr) relays = of_coupled(type, parameters);
    return known.emplace_back(parameters, std::move(relays)).second;
  }

 private:
  using Instance = std::pair<std::vector<Value>, Relays>;

  Relays for_any_parameters(const Type& type) {
    const auto [known, is_new] = general_.try_emplace(&type);
    if (is_new && type.behaviour() != nullptr) known->second = relays_of_atomic(type, nullptr);
    return known->second;
  }

  /// What all the elements have in common.
  Relays of_elements(const Component& part, std::size_t size, const std::vector<Value>& outer) {
    if (size == 0) return {};
    Relays common = of(*part.type, parameters_of(part, outer, 0));
    const auto varies = [](const Assignment& given) {
      return (given.value.uses & use::index) != 0;
    };
    if (std::ranges::none_of(part.arguments, varies)) return common;
    if (size > examined_sets) return for_any_parameters(*part.type);
    for (std::size_t element = 1; element < size; ++element) {
      const Relays own = of(*part.type, parameters_of(part, outer, element));
      std::erase_if(common, [&](const auto& relay) { return !own.contains(relay); });
    }
    return common;
  }

  Relays of_coupled(const Type& type, const std::vector<Value>& parameters) {
    const Structure& structure = *type.structure();
    const Layout layout = lay_out(structure, parameters);
    Hops hops = hops_along(layout);
    for (Index i = 0; i < structure.components.size(); ++i) {
      for (const auto& [in, out] :
           of_elements(structure.components[i], layout.sizes[i], parameters))
        hops[{i, in, false}].push_back({{i, out, true}, nullptr});
    }
    if (const auto cycle = find_cycle(hops); !cycle.empty()) report_cycle(type, cycle, findings_);
    return relays_through(type, hops);
  }

  Findings& findings_;
  std::map<const Type*, std::vector<Instance>> known_;
  std::map<const Type*, Relays> general_;
};

}  // namespace

void check_relay_loops(const Type& main, const std::vector<Value>& parameters, Findings& findings) {
  RelayFinder(findings).of(main, parameters);
}

}  // namespace exadevs::ddml::detail
