#include <exadevs/mpi/detail/activity.hpp>

#include <algorithm>
#include <limits>

namespace exadevs::detail {
namespace {

/// A group, or a bundle between groups.
struct Vertex {
  std::vector<Index> successors;
  Index waiting_for = 0;
  /// The least and the greatest length of a path to it.
  double shortest = std::numeric_limits<double>::infinity();
  double longest = 0;
  /// What a chain within an array adds to the longest, on average.
  double chain = 0;
};

std::vector<Vertex> zero_delay_graph(const FlatModel& model) {
  std::vector<Vertex> graph(model.groups.size() + model.bundles.size());
  const auto link = [&graph](Index from, Index to) {
    graph[from].successors.push_back(to);
    ++graph[to].waiting_for;
  };
  for (auto vertex = static_cast<Index>(model.groups.size());
       const Bundle& bundle : model.bundles) {
    const auto sources = model.spans_in(bundle.sources);
    for (Index number = bundle.direct.first; number < bundle.direct.last; ++number) {
      const Fan& fan = model.fans[number];
      if (fan.delay != 0 || (fan.kind != Fan::Kind::spread && fan.kind != Fan::Kind::pair))
        continue;
      for (const Span& target : model.spans_in(fan.targets)) {
        if (fan.kind == Fan::Kind::pair && target.group == sources.front().group) {
          const auto [low, high] = std::minmax(target.atomics.first, sources.front().atomics.first);
          graph[target.group].chain += low == high ? 0 : 0.5 * target.atomics.size() / (high - low);
        } else {
          link(vertex, target.group);
        }
      }
    }
    for (const Span& source : sources) {
      const bool has_no_choice =
          source.group != none && model.groups[source.group].member->interface->outputs.size() == 1;
      if (has_no_choice) link(source.group, vertex);
    }
    ++vertex;
  }
  return graph;
}

}  // namespace

std::vector<double> estimate_activity(const FlatModel& model) {
  std::vector<Vertex> graph = zero_delay_graph(model);
  std::vector<Index> order;
  for (Index vertex = 0; vertex < graph.size(); ++vertex) {
    if (graph[vertex].waiting_for != 0) continue;
    graph[vertex].shortest = 0;
    order.push_back(vertex);
  }
  for (std::size_t at = 0; at < order.size(); ++at) {
    Vertex& from = graph[order[at]];
    from.longest += from.chain;
    const double step = order[at] < model.groups.size() ? 1 : 0;
    for (const Index next : from.successors) {
      Vertex& to = graph[next];
      to.shortest = std::min(to.shortest, from.shortest + step);
      to.longest = std::max(to.longest, from.longest + step);
      if (--to.waiting_for == 0) order.push_back(next);
    }
  }
  std::vector<double> activity(model.groups.size(), 1);
  if (order.size() < graph.size()) return activity;
  for (Index group = 0; group < activity.size(); ++group)
    activity[group] += graph[group].longest - graph[group].shortest;
  return activity;
}

}  // namespace exadevs::detail
