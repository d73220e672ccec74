#pragma once

#include <exadevs/uncertainty/detail/bound.hpp>
#include <exadevs/uncertainty/detail/unknowns.hpp>
#include <exadevs/uncertainty/tree.hpp>

namespace exadevs::detail {

/// A node as it is stored. Under the bounds method it has ranges, but no forms or constraints.
struct Moment {
  struct Input {
    Index event = 0;
    /// Empty where the event's value is known.
    std::string value;
  };
  struct Output {
    std::string port;
    /// With a blank for each of the uncertain numbers that follow.
    std::string text;
    std::vector<Time> forms = {};
    std::vector<Interval> ranges = {};
  };

  /// First, so that it can be read alone.
  Interval when;
  Time time;
  Collision collision = Collision::none;
  /// What the inputs that come here satisfy, besides all that brought them to the parent.
  std::vector<Constraint> constraints;
  Alive alive;
  std::vector<Input> inputs;
  std::vector<Output> outputs;
  std::vector<TreeNode::State> states;
  std::string reason;
};

/// What rank 0 needs of a node without reading it.
struct MomentHead {
  /// A hash of the branch that follows it.
  std::array<std::uint64_t, 2> future = {};
  /// A hash of its outputs, apart from their uncertain numbers; 0 if it has none.
  std::uint64_t outputs = 0;
  Ending ending = Ending::none;
};

}  // namespace exadevs::detail
