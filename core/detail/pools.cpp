#include <exadevs/core/detail/pools.hpp>

namespace exadevs::detail {

Pools::Pools(const Share& share, const Routes& routes, Workspace& work)
    : share_(share), numbers_(share.node_count()) {
  numbers_.push_back(none);
  for (const Share::PoolPlan& plan : share.pools()) {
    std::fill_n(numbers_.extend(plan.nodes.size()), plan.nodes.size(),
                static_cast<Index>(pools_.size()));
    pools_.push_back(plan.atomics->make_pool());
    pools_.back()->attach(work, plan.nodes, plan.exposed);
  }
  if (pools_.size() == 1) only_ = pools_.front().get();
  for (const Routes::Segment& segment : routes.segments) {
    const Group& group = share.model().groups[segment.group];
    const AtomicId first = group.atomics.first;
    Index element = segment.atomics.first - first;
    try {
      group.member->atomics->append(*pools_[share.pool_of_group(segment.group)],
                                    {segment.atomics.last - first, first, group.key, segment.route},
                                    element);
    } catch (...) {
      work.blame(first + element);
      return;
    }
  }
}

ValueView Pools::state(AtomicId id) const {
  const NodeId node = share_.node_of(id);
  return {share_.model().group_of(id).member->atomics->state(), of(node).state(node)};
}

}  // namespace exadevs::detail
