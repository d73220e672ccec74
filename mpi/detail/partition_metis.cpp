#include <exadevs/core/error.hpp>
#include <exadevs/mpi/detail/partition.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>
#include <metis.h>

#include <algorithm>
#include <numeric>
#include <tuple>

namespace exadevs::detail {
namespace {

/// METIS counts in 32 bits, and the whole graph must fit in rank 0's memory.
constexpr std::size_t max_edges = 50'000'000;
/// With fewer atomics a rank than this, METIS may fail to bisect, and says so on standard output.
constexpr Index least_atomics_per_rank = 4;
/// A coupling with more ends than this spans ranks whatever is done, and only slows METIS.
constexpr std::size_t max_ends = 1024;
constexpr idx_t zero_delay_weight = 8;

struct Edge {
  AtomicId from;
  AtomicId to;
  idx_t weight;
};

class Graph {
 public:
  explicit Graph(const FlatModel& model) : model_(model) {
    for (const Fan& fan : model.fans) {
      if (fan.leads_to_atomics() && !model.from_outside(model.bundles[fan.bundle])) add(fan);
    }
    std::sort(edges_.begin(), edges_.end(), [](const Edge& a, const Edge& b) {
      return std::tie(a.from, a.to) < std::tie(b.from, b.to);
    });
    starts.resize(std::size_t{model.size()} + 1);
    for (std::size_t at = 0; at < edges_.size(); ++at) {
      const Edge& edge = edges_[at];
      if (at != 0 && edges_[at - 1].from == edge.from && edges_[at - 1].to == edge.to) {
        weights.back() = std::max(weights.back(), edge.weight);
        continue;
      }
      ++starts[edge.from + 1];
      neighbours.push_back(static_cast<idx_t>(edge.to));
      weights.push_back(edge.weight);
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    edges_ = {};
  }

  std::vector<idx_t> starts;
  std::vector<idx_t> neighbours;
  std::vector<idx_t> weights;

 private:
  void add(const Fan& fan) {
    const auto sources = model_.spans_in(model_.bundles[fan.bundle].sources);
    const auto targets = model_.spans_in(fan.targets);
    const idx_t weight = fan.delay == 0 ? zero_delay_weight : 1;
    if (fan.kind == Fan::Kind::pair) {
      for (Index i = 0; i < sources[0].atomics.size(); ++i)
        link(sources[0].atomics.first + i, targets[0].atomics.first + i, weight);
      return;
    }
    if (count(sources) + count(targets) > max_ends || count(targets) == 0) return;
    // Two stars stand for all the pairs, as a message crosses to a rank only once.
    star(sources[0].atomics.first, targets, weight);
    star(targets[0].atomics.first, sources, weight);
  }

  static std::size_t count(std::span<const Span> spans) {
    std::size_t atomics = 0;
    for (const Span& span : spans.first(std::min(spans.size(), max_ends + 1)))
      atomics += span.atomics.size();
    return atomics;
  }

  void star(AtomicId centre, std::span<const Span> spans, idx_t weight) {
    for (const Span& span : spans) {
      for (AtomicId id = span.atomics.first; id != span.atomics.last; ++id)
        link(centre, id, weight);
    }
  }

  void link(AtomicId a, AtomicId b, idx_t weight) {
    if (a == b) return;
    if (edges_.size() >= 2 * max_edges) {
      throw InputError(
          fmt::format("--partition metis takes at most {} couplings; use auto", max_edges));
    }
    edges_.push_back({a, b, weight});
    edges_.push_back({b, a, weight});
  }

  const FlatModel& model_;
  std::vector<Edge> edges_;
};

}  // namespace

Pieces partition_with_metis(const FlatModel& model, Index ranks, const Weights* weights) {
  if (model.size() > max_edges)
    throw InputError(
        fmt::format("--partition metis takes at most {} atomic models; use auto", max_edges));
  Graph graph(model);
  if (graph.neighbours.empty() || model.size() / ranks < least_atomics_per_rank)
    return partition_in_blocks(model, ranks, weights);

  auto vertices = static_cast<idx_t>(model.size());
  auto parts = static_cast<idx_t>(ranks);
  idx_t constraints = 1;
  idx_t cut = 0;
  std::vector<idx_t> owners(model.size());
  // Weights have a mean near 1, and their sum must fit 32 bits.
  std::vector<idx_t> loads;
  const double unit = std::min(100.0, 1e9 / model.size());
  for (AtomicId id = 0; weights != nullptr && id < model.size(); ++id)
    loads.push_back(std::max<idx_t>(1, static_cast<idx_t>(unit * weights->of({id, id + 1}))));
  const int status =
      METIS_PartGraphKway(&vertices, &constraints, graph.starts.data(), graph.neighbours.data(),
                          loads.empty() ? nullptr : loads.data(), nullptr, graph.weights.data(),
                          &parts, nullptr, nullptr, nullptr, &cut, owners.data());
  if (status != METIS_OK)
    throw ModelError(fmt::format("METIS failed with status {}; try --partition auto", status));
  Pieces pieces;
  for (const idx_t owner : owners) {
    if (pieces.empty() || pieces.back().rank != static_cast<Index>(owner))
      pieces.push_back({0, static_cast<Index>(owner)});
    ++pieces.back().count;
  }
  return pieces;
}

}  // namespace exadevs::detail
