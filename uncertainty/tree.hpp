#pragma once

#include <exadevs/time/interval.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// What an exploration finds; docs/explore.md explains it. Uncertain numbers inside a text of a
// state or a value are written as intervals.
namespace exadevs {

namespace detail {
class Graph;
}

/// One exact input among those that were allowed.
struct ExactInput {
  struct Event {
    Time time;
    std::string port;
    std::string value;
  };

  /// In the order in which they were given.
  std::vector<Event> events;
  /// NAME=VALUE for each uncertain parameter.
  std::vector<std::string> parameters;
};

enum class Ending : std::uint8_t {
  none,
  passive,
  until,
  halt,
  failure,
  /// A limit ended the exploration before all that follows was known.
  unexplored,
};

/// Which events could have come next, as in Vicino, Wainer and Dalle's three scenarios.
enum class Collision : std::uint8_t { none, input, scheduled };

struct TimedMessage {
  std::string port;
  std::string value;
  Interval time;
};

/// One instant of one branch.
struct TreeNode {
  struct State {
    std::string model;
    std::string text;
  };

  /// Empty for a start, of which uncertain parameters can make several.
  std::optional<std::size_t> parent;
  /// An earlier node that has the same future. Only that one has children.
  std::optional<std::size_t> same_as;
  Interval time;
  Collision collision = Collision::none;
  std::vector<TimedMessage> inputs;
  std::vector<TimedMessage> outputs;
  /// Of the atomic models that made a transition; at a start, of all.
  std::vector<State> states;
  Ending ending = Ending::none;
  /// Of a halt or a failure.
  std::string reason;
};

/// A way from a start to an ending.
struct Leaf {
  std::size_t node = 0;
  Ending ending = Ending::none;
  std::string reason;
  std::vector<TimedMessage> outputs;
  /// Takes this way. The bounds method has none, as no input may.
  std::optional<ExactInput> witness;
};

struct Question {
  enum class Kind {
    /// The state of an atomic model, or the latest value on an output port, after time `time`.
    state,
    /// Whether an output occurs before `time`.
    before,
    /// Whether an output occurs at all, and when.
    when,
  };

  Kind kind = Kind::state;
  /// A model's path or an output port of the top model.
  std::string subject;
  /// Only outputs of this value count.
  std::optional<std::string> value = {};
  Time time = Time::infinity();
};

struct Answer {
  enum class Verdict { always, possibly, never };
  /// A state, or "yes" or "no", and an input that leads to it.
  struct Outcome {
    std::string text;
    std::optional<ExactInput> witness;
  };

  /// For a state, whether there is only one. An incomplete tree gives `possibly` where it cannot
  /// tell, and then `is_complete` is false.
  Verdict verdict = Verdict::possibly;
  bool is_complete = true;
  /// "yes" goes before "no".
  std::vector<Outcome> outcomes;
  /// For `when`: from the earliest to the latest time of the output, and of its first occurrence.
  std::optional<Interval> times;
  std::optional<Interval> first_times;
};

class TrajectoryTree {
 public:
  explicit TrajectoryTree(std::shared_ptr<const detail::Graph> graph) : graph_(std::move(graph)) {}

  /// Whether every way through it is taken by some input, and all its intervals are tight.
  bool is_exact() const;
  bool is_complete() const;

  /// Parents have lower numbers than their children.
  std::size_t size() const;
  TreeNode node(std::size_t number) const;
  std::vector<std::size_t> starts() const;
  std::vector<std::size_t> children(std::size_t number) const;
  /// The first node at which a model failed.
  std::optional<std::size_t> first_failure() const;
  /// An input that leads to the node; empty under the bounds method.
  std::optional<ExactInput> witness(std::size_t number) const;

  /// An integer, which can be too large for 64 bits.
  Time leaf_count() const;
  void for_each_leaf(const std::function<void(const Leaf&)>& visit) const;

 private:
  std::shared_ptr<const detail::Graph> graph_;
};

}  // namespace exadevs
