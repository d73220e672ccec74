#pragma once

#include <exadevs/core/detail/share.hpp>
#include <exadevs/core/detail/workspace.hpp>
#include <exadevs/core/events.hpp>

#include <memory>
#include <vector>

namespace exadevs::detail {

/// All the atomic models of one rank.
class Pools {
 public:
  /// Makes them. A fault in that goes to the workspace.
  Pools(const Share& share, const Routes& routes, Workspace& work);

  PoolBase& of(NodeId node) const { return only_ != nullptr ? *only_ : *pools_[numbers_[node]]; }
  AtomicId id(NodeId node) const { return of(node).id(node); }
  ValueView state(AtomicId id) const;
  auto begin() const { return pools_.begin(); }
  auto end() const { return pools_.end(); }

 private:
  const Share& share_;
  std::vector<std::unique_ptr<PoolBase>> pools_;
  Buffer<Index> numbers_;
  /// Saves a lookup, and so a cache miss, where all atomics are alike.
  PoolBase* only_ = nullptr;
};

}  // namespace exadevs::detail
