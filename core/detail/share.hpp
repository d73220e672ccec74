#pragma once

#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/placement.hpp>

#include <map>
#include <vector>

namespace exadevs::detail {

/// The couplings from one rank to another.
struct Channel {
  /// The least delay on them, as an index into FlatModel::delays.
  Index lookahead = none;
  /// On an incoming channel: whether its messages can lead to one that leaves this rank.
  bool relays = false;
};

/// One rank's part of a model: its atomics, their order in memory, and its neighbours.
/// An atomic is exposed if what it sends can reach another rank, directly or through others.
class Share {
 public:
  /// Atomics of one type, port list and exposure lie side by side and are run by one loop.
  struct PoolPlan {
    const Atomics* atomics;
    bool exposed;
    Range nodes = {};
  };

  Share(const FlatModel& model, const Placement& placement, Index rank);

  const FlatModel& model() const { return model_; }
  const Placement& placement() const { return placement_; }
  Index rank() const { return rank_; }

  /// The nodes of this rank's atomics among `span`, which are always consecutive.
  Range nodes_of(const Span& span) const;
  NodeId node_of(Index group, AtomicId id, const Placement::Run& run) const {
    return run.before + (id - run.first) + node_shift_[group];
  }
  NodeId node_of(AtomicId id) const;
  Index own_count(Range atomics) const {
    return own_before(atomics.last) - own_before(atomics.first);
  }
  /// From this rank's first atomic to its last.
  Range own_span() const {
    return own_runs_.empty() ? Range{} : Range{own_runs_.front()->first, own_runs_.back()->last()};
  }
  Index pool_of_group(Index group) const { return group_pool_[group]; }
  const std::vector<PoolPlan>& pools() const { return pools_; }
  /// Node 0 stands for the outside; the interior nodes follow it, and the exposed ones come last.
  Range interior_nodes() const { return {1, first_exposed_}; }
  Range exposed_nodes() const { return {first_exposed_, node_count_}; }
  Index node_count() const { return node_count_; }

  bool sends(const Bundle& bundle) const { return owns_any(model_.spans_in(bundle.sources)); }
  /// The other ranks that own some of `spans`.
  std::vector<Index> other_ranks(std::span<const Span> spans) const;
  /// The other ranks that a message into `fan` can go to.
  std::vector<Index> other_ranks(const Fan& fan) const;

  const std::map<Index, Channel>& upstream() const { return upstream_; }
  const std::map<Index, Channel>& downstream() const { return downstream_; }
  /// The first fan out of this rank whose messages cannot be serialised, or `none`.
  Index uncuttable_fan() const { return uncuttable_fan_; }

 private:
  Index own_before(AtomicId id) const;

  bool owns_any(std::span<const Span> spans) const;
  std::vector<Index> partner_ranks(const Span& own_side, const Span& other_side) const;
  std::vector<bool> find_downstream();
  void find_exposed(std::vector<bool> exposed_bundles);
  void find_upstream();
  void plan_pools();

  const FlatModel& model_;
  const Placement& placement_;
  Index rank_;
  std::vector<const Placement::Run*> own_runs_;

  std::vector<bool> exposed_groups_;
  std::map<Index, Channel> upstream_;
  std::map<Index, Channel> downstream_;

  Index uncuttable_fan_ = none;

  std::vector<PoolPlan> pools_;
  std::vector<Index> group_pool_;
  /// Turns an atomic's position among the rank's own into its node.
  std::vector<Index> node_shift_;
  NodeId first_exposed_ = 1;
  NodeId node_count_ = 1;
};

}  // namespace exadevs::detail
