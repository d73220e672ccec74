#include "support/hierarchy.hpp"

namespace exadevs::test {
namespace {

using Node = Hierarchy::Node;
using Pattern = Blueprint::Pattern;

/// Only a loop of couplings makes a path this long.
constexpr int max_hops = 40;

struct Trip {
  std::optional<std::size_t> address;
  std::vector<Hierarchy::Destination>* ends;
  Time delay = {};
  int hops = 0;
};

void leave(const Node& node, std::size_t port, const Trip& trip);
void enter(const Node& node, std::size_t port, const Trip& trip);

/// Takes the couplings of `scope` that start at a port of `source`: the scope or a child of it.
void cross(const Node& scope, const Node& source, std::size_t port, const Trip& before) {
  if (before.hops == max_hops) throw Hierarchy::IllFormed("a loop without an atomic model");
  const bool is_own = &source == &scope;
  const std::size_t element = is_own ? 0 : source.element;
  for (const auto& [from, to, pattern, delay] : scope.network->couplings) {
    if (from.port != port || (is_own ? from.member.has_value() : from.member != source.member))
      continue;
    if (element < from.first || element >= from.first + from.count) continue;
    Trip trip{before.address, before.ends, before.delay + delay, before.hops + 1};
    if (!to.member) {
      leave(scope, to.port, trip);
      continue;
    }
    std::optional<std::size_t> only;
    if (pattern == Pattern::pairwise) only = element - from.first;
    if (pattern == Pattern::addressed) {
      only.swap(trip.address);
      if (!only || *only >= to.count) throw Hierarchy::IllFormed("a bad address");
    }
    for (std::size_t i = 0; i < to.count; ++i) {
      if (only.value_or(i) == i) enter(*scope.children[*to.member][to.first + i], to.port, trip);
    }
  }
}

void leave(const Node& node, std::size_t port, const Trip& trip) {
  if (node.parent == nullptr) return trip.ends->push_back({&node, port, trip.delay});
  cross(*node.parent, node, port, trip);
}

void enter(const Node& node, std::size_t port, const Trip& trip) {
  if (node.network == nullptr) return trip.ends->push_back({&node, port, trip.delay});
  cross(node, node, port, trip);
}

}  // namespace

Hierarchy::Hierarchy(const Blueprint& blueprint) {
  add_children(nodes_.emplace_back(Node{.network = &blueprint.networks.front()}), blueprint);
}

void Hierarchy::add_children(Node& parent, const Blueprint& blueprint) {
  for (const Blueprint::Member& member : parent.network->members) {
    std::vector<const Node*> elements;
    for (std::size_t i = 0; i < member.count; ++i) {
      Node& node = nodes_.emplace_back(Node{&parent, parent.children.size(), i});
      node.path = (parent.path.empty() ? "" : parent.path + '.') + member.name +
                  (member.is_array ? '[' + std::to_string(i) + ']' : "");
      node.index = member.is_array ? i : parent.index;
      if (member.networks.empty()) {
        node.initial = &member.automata[i % member.automata.size()];
        node.number = atomics_.size();
        atomics_.push_back(&node);
      } else {
        node.network = &blueprint.networks[member.networks[i % member.networks.size()]];
        add_children(node, blueprint);
      }
      elements.push_back(&node);
    }
    parent.children.push_back(elements);
  }
}

std::vector<Hierarchy::Destination> Hierarchy::route(const Node& sender,
                                                     const Letter& letter) const {
  std::vector<Destination> ends;
  (&sender == &top() ? enter : leave)(sender, letter.port, {letter.address, &ends, letter.delay});
  return ends;
}

}  // namespace exadevs::test
