#pragma once

#include <exadevs/core/detail/ids.hpp>

#include <vector>

namespace exadevs::detail {

class Share;

/// One entry of an output port's route: consecutive nodes that get the message at once, or, where
/// `count` is 0, a fan that may delay it, address it or take it to other ranks.
struct Hop {
  Index first;
  Index count;
  Index port;
  /// All ones if `first` counts from the sender's node, so that a chain needs one route in all.
  Index relative;
  /// Set on the first of the hops that stand for one fan.
  Index fan = none;
  bool is_last = false;
  /// A message with one hop can be moved rather than copied.
  bool is_only = false;
};

/// Appends to the list that begins at `first` in `targets`, joining it to the last hop if it can.
void add_target(std::vector<Hop>& targets, Index first, Range nodes, Index port);

/// A fan as one rank sees it.
struct LocalFan {
  enum class Reach : std::uint8_t { all, partner, addressed, branch };

  Reach reach = Reach::all;
  bool is_delayed = false;

  // A fan that reaches all its targets: indices into Routes::targets and Routes::ranks.
  Range targets = {};
  Range ranks = {};

  // A fan that reaches one element of `width`.
  Index width = 0;
  AtomicId first_sender = 0;
  Index port = 0;
  /// The first run of elements on this rank, which is found without asking the placement.
  Range near = {};
  NodeId near_node = 0;
  /// An index into FlatModel::spans; for a branch, into FlatModel::branches.
  Index target = 0;
};

/// The routing arrays of one rank. Neighbouring atomics with the same couplings share a route.
struct Routes {
  /// Atomics of one group that this rank owns and whose ports all have the same routes.
  struct Segment {
    Index group;
    Range atomics;
    /// The hops of output port p begin at starts[route + p].
    Index route;
  };

  explicit Routes(const Share& share);

  std::vector<Hop> hops;
  /// Null for a port without couplings.
  std::vector<const Hop*> starts;
  /// In ascending order of id.
  std::vector<Segment> segments;
  /// The route of the top model's input ports.
  Index outside_route = 0;

  std::vector<LocalFan> fans;
  std::vector<Hop> targets;
  std::vector<Index> ranks;
};

}  // namespace exadevs::detail
