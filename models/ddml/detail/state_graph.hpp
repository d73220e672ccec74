#pragma once

#include <exadevs/ddml/detail/program.hpp>

#include <functional>
#include <map>
#include <set>

namespace exadevs::ddml::detail {

/// The value of an expression that depends on nothing but the parameters, if there are any.
/// Throws Fault if evaluating it fails.
std::optional<Value> known_value(const Expression& expression,
                                 const std::vector<Value>* parameters);

/// Pairs of an input and an output. After a message on the one, time cannot pass before there is a
/// message on the other.
using Relays = std::set<std::pair<Index, Index>>;

/// The transitions that an atomic type can take, as far as constants and parameters decide.
class StateGraph {
 public:
  struct Loop {
    std::vector<Index> states;
    bool input_ends_it;
  };

  StateGraph(const Behaviour& behaviour, const std::vector<Value>* parameters);

  /// A cluster is reached if one of its states is.
  bool is_reached(Index state) const { return reached_[state]; }
  /// Reached without passing a condition that only a run can decide.
  bool is_certain(Index state) const { return certain_[state]; }
  /// The rules that can be taken, and whether that is certain in the same sense.
  const std::map<const Rule*, bool>& rules() const { return rules_; }
  /// Empty if only a run can tell.
  std::optional<Value> duration(Index state) const;
  /// Cycles of transient states that no internal transition leads away from.
  std::vector<Loop> zero_time_loops() const;
  Relays relays(Index inputs, Index outputs) const;

 private:
  struct Edge {
    Index to;
    const Rule* rule;
    bool is_internal;
    bool is_confluent;
    bool is_certain;
  };

  using EdgeTest = std::function<bool(Index from, const Edge&)>;

  std::optional<Value> known(const Expression& expression) const;
  void add_edges(Index state, std::vector<Rule> State::*rules);
  std::vector<bool> explore(bool only_certain);
  std::vector<bool> trapped(const EdgeTest& follows) const;
  std::vector<bool> about_to_send(Index output) const;
  bool leads_into(const std::vector<bool>& targets, Index state, Index input) const;

  const Behaviour& behaviour_;
  const std::vector<Value>* parameters_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<bool> reached_;
  std::vector<bool> certain_;
  std::map<const Rule*, bool> rules_;
};

}  // namespace exadevs::ddml::detail
