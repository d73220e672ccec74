#pragma once

#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/placement.hpp>

#include <map>
#include <vector>

namespace exadevs::detail::draw {

/// What a partition means for the couplings as they were declared. One is cut if it lies on a path
/// from an atomic model to one on another rank.
class Cuts {
 public:
  Cuts(const FlatModel& model, Placement placement);

  Index ranks() const { return placement_.ranks(); }
  /// How many of these atomic models each rank has.
  std::map<Index, Index> shares(Range atomics) const;
  bool is_cut(Index scope, const Coupling& coupling) const;
  /// Whether any coupling in the scope, or below it, is cut.
  bool has_cut(Index scope) const { return has_cut_[scope]; }

 private:
  /// The ranks of some atomic models: `none`, the one rank, or `several`.
  using Owner = Index;
  static constexpr Owner several = none - 1;
  /// Of the atomic models whose messages reach a port, and of those that it leads to.
  enum Side { senders, receivers };

  static Owner join(Owner a, Owner b) { return a == none || a == b ? b : b == none ? a : several; }

  /// Where a port of a coupled model is in `owners_`.
  std::size_t port_of(Index scope, const End& end, Index element) const;
  bool is_atomic(Index scope, const End& end) const;
  Owner owner_of(Index scope, const End& end, Side side, Range elements) const;
  bool spread(Index scope, const End& source, const End& target, Pattern pattern, Side side);

  const FlatModel& model_;
  Placement placement_;
  std::vector<std::size_t> first_port_;
  std::vector<Owner> owners_[2];
  std::vector<bool> has_cut_;
};

}  // namespace exadevs::detail::draw
