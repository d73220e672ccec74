#include <exadevs/mpi/detail/activity.hpp>
#include <exadevs/mpi/detail/flow.hpp>
#include <exadevs/mpi/detail/partition.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

// Lays the groups on a line, related ones together, and cuts the line into equal shares of load.
//
// A cluster is joined by zero-delay couplings; it stays on one rank unless it is too large for one.
// A band, within a cluster, is joined by pairwise couplings; if it must be split, each of its
// arrays is cut at the same fraction, which keeps partners together. Cutting in the direction of
// the couplings makes the ranks a pipeline, which needs the least synchronisation.
namespace exadevs::detail {
namespace {

/// As fractions of a rank's share: the largest cluster, and the largest band, that is kept whole.
constexpr double whole_cluster = 1.25;
constexpr double whole_band = 1.0 / 16;

/// Disjoint sets of groups, each named by its first.
class Sets {
 public:
  explicit Sets(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  Index of(Index group) {
    while (parent_[group] != group) group = parent_[group] = parent_[parent_[group]];
    return group;
  }
  void join(Index a, Index b) {
    const auto [first, second] = std::minmax({of(a), of(b)});
    parent_[second] = first;
  }

 private:
  std::vector<Index> parent_;
};

class Divider {
 public:
  Divider(const FlatModel& model, Index ranks, const Weights* weights)
      : model_(model),
        weights_(weights),
        ranks_(ranks),
        clusters_(model.groups.size()),
        bands_(model.groups.size()),
        uncuttable_(model.groups.size()) {
    for (const Bundle& bundle : model.bundles) {
      if (!model.from_outside(bundle)) join_ends(bundle);
    }
  }

  Pieces run() {
    const std::size_t groups = model_.groups.size();
    const std::vector<double> activity = estimate_activity(model_);
    std::vector<double> cluster_loads(groups);
    std::vector<double> band_loads(groups);
    for (Index group = 0; group < groups; ++group) {
      const Range atomics = model_.groups[group].atomics;
      const double load =
          weights_ != nullptr ? weights_->of(atomics) : atomics.size() * activity[group];
      cluster_loads[clusters_.of(group)] += load;
      band_loads[bands_.of(group)] += load;
      if (uncuttable_[group]) uncuttable_[bands_.of(group)] = true;
    }
    share_ = std::max(1.0, std::accumulate(band_loads.begin(), band_loads.end(), 0.0) / ranks_);

    // Clusters in order, and within each its bands in order of flow.
    std::vector<double> cluster_starts(groups);
    std::exclusive_scan(cluster_loads.begin(), cluster_loads.end(), cluster_starts.begin(), 0.0);
    std::vector<double> free = cluster_starts;
    std::vector<double> band_starts(groups);
    std::vector<Index> band_of(groups);
    for (Index group = 0; group < groups; ++group) band_of[group] = bands_.of(group);
    for (const Index band : in_order_of_flow(model_, band_of)) {
      double& next = free[clusters_.of(band)];
      band_starts[band] = std::exchange(next, next + band_loads[band]);
    }

    Pieces pieces;
    for (Index group = 0; group < groups; ++group) {
      const Index cluster = clusters_.of(group);
      const Index band = band_of[group];
      const Index count = model_.groups[group].atomics.size();
      if (cluster_loads[cluster] <= whole_cluster * share_) {
        pieces.push_back({count, rank_at(cluster_starts[cluster] + cluster_loads[cluster] / 2)});
      } else if (uncuttable_[band] || band_loads[band] <= whole_band * share_) {
        pieces.push_back({count, rank_at(band_starts[band] + band_loads[band] / 2)});
      } else {
        split(model_.groups[group].atomics, band_starts[band], band_loads[band], pieces);
      }
    }
    return pieces;
  }

 private:
  void join_ends(const Bundle& bundle) {
    const auto sources = model_.spans_in(bundle.sources);
    const bool is_uncuttable = bundle.type->decode == nullptr;
    bool has_joined = false;
    const auto join = [&](const Span& span, bool as_band) {
      clusters_.join(sources.front().group, span.group);
      if (as_band) bands_.join(sources.front().group, span.group);
      if (is_uncuttable) uncuttable_[span.group] = true;
    };
    for (Index number = bundle.direct.first; number < bundle.last_fan; ++number) {
      const Fan& fan = model_.fans[number];
      const bool as_band = is_uncuttable || fan.kind == Fan::Kind::pair;
      if (!fan.leads_to_atomics() || (fan.delay != 0 && !as_band)) continue;
      for (const Span& target : model_.spans_in(fan.targets)) join(target, as_band);
      has_joined = true;
    }
    if (!has_joined) return;
    for (const Span& source : sources) join(source, is_uncuttable);
  }

  Index rank_at(double position) const {
    return std::min(ranks_ - 1, static_cast<Index>(position / share_));
  }

  /// Spreads the atomics evenly over the stretch of the line that their band takes.
  void split(Range atomics, double start, double length, Pieces& pieces) const {
    const Index count = atomics.size();
    Index placed = 0;
    for (Index rank = rank_at(start); placed < count; ++rank) {
      const double fraction =
          rank + 1 == ranks_ ? 1 : std::clamp(((rank + 1) * share_ - start) / length, 0.0, 1.0);
      const auto end = weights_ != nullptr ? weights_->count_for(atomics, fraction)
                                           : static_cast<Index>(std::llround(fraction * count));
      pieces.push_back({end - std::exchange(placed, end), rank});
    }
  }

  const FlatModel& model_;
  const Weights* weights_;
  Index ranks_;
  Sets clusters_;
  Sets bands_;
  std::vector<bool> uncuttable_;
  double share_ = 1;
};

}  // namespace

Pieces partition_automatically(const FlatModel& model, Index ranks, const Weights* weights) {
  return Divider(model, ranks, weights).run();
}

}  // namespace exadevs::detail
