#pragma once

#include <exadevs/uncertainty/detail/graph.hpp>
#include <exadevs/uncertainty/detail/region.hpp>

namespace exadevs::detail {

/// Ways through a graph, which share their beginnings. A trail is the number of its last step, and
/// `none` is the empty one.
class Trails {
 public:
  explicit Trails(const Graph& graph) : graph_(graph) {}

  /// The inputs that take the longer trail must also satisfy `extra`.
  Index extend(Index trail, Index node, std::optional<Constraint> extra = {});
  /// An input that takes the trail; empty under the bounds method.
  std::optional<ExactInput> witness(Index trail) const;

 private:
  struct Step {
    Index before;
    Index node;
    std::optional<Constraint> extra;
  };

  const Graph& graph_;
  std::deque<Step> steps_;
};

/// Narrows a region to the inputs that come to a node. False if there is none.
bool enter(Region& region, const Moment& moment);

std::string bytes_of(const Region& region);

}  // namespace exadevs::detail
