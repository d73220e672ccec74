#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/state_graph.hpp>

#include <algorithm>
#include <set>

namespace exadevs::ddml::detail {

std::optional<Value> known_value(const Expression& expression,
                                 const std::vector<Value>* parameters) {
  if ((expression.uses & ~(parameters != nullptr ? use::parameters : 0)) != 0) return std::nullopt;
  Frame frame{.parameters = parameters != nullptr ? parameters->data() : nullptr};
  return evaluate(expression, frame);
}

StateGraph::StateGraph(const Behaviour& behaviour, const std::vector<Value>* parameters)
    : behaviour_(behaviour), parameters_(parameters), edges_(behaviour.states.size()) {
  for (Index state = 0; state < edges_.size(); ++state) {
    if (behaviour.states[state].leaf != state) continue;
    add_edges(state, &State::external);
    if (duration(state) == Value(Time::infinity())) continue;
    add_edges(state, &State::internal);
    add_edges(state, &State::confluent);
  }
  reached_ = explore(false);
  certain_ = explore(true);
}

std::optional<Value> StateGraph::known(const Expression& expression) const {
  try {
    return known_value(expression, parameters_);
  } catch (const Fault&) {
    return std::nullopt;
  }
}

std::optional<Value> StateGraph::duration(Index state) const {
  const Index timer = behaviour_.states[state].timer;
  return timer == none ? Value(Time::infinity()) : known(*behaviour_.states[timer].lasts);
}

void StateGraph::add_edges(Index state, std::vector<Rule> State::*rules) {
  // The ports for which an earlier rule is sure to be taken.
  std::set<Index> taken;
  bool is_certain = true;
  behaviour_.find_rule(state, rules, [&](const Rule& rule) {
    const std::optional<Value> holds = rule.condition ? known(*rule.condition) : Value(true);
    if (holds == Value(false) || taken.contains(rule.port)) return false;
    is_certain = is_certain && holds;
    edges_[state].push_back({rule.to != none ? behaviour_.states[rule.to].leaf : state, &rule,
                             rules == &State::internal, rules == &State::confluent, is_certain});
    if (holds) taken.insert(rule.port);
    return taken.contains(none);
  });
}

std::vector<bool> StateGraph::explore(bool only_certain) {
  std::vector<bool> seen(edges_.size());
  for (std::vector<Index> pending{behaviour_.states[0].leaf}; !pending.empty();) {
    const Index state = pending.back();
    pending.pop_back();
    if (seen[state]) continue;
    for (Index around = state; around != none; around = behaviour_.states[around].parent)
      seen[around] = true;
    for (const Edge& edge : edges_[state]) {
      if (only_certain && !edge.is_certain) continue;
      rules_[edge.rule] = only_certain;
      pending.push_back(edge.to);
    }
  }
  return seen;
}

/// The transient states from which no path along `follows` leads to one that can end the instant.
std::vector<bool> StateGraph::trapped(const EdgeTest& follows) const {
  std::vector<std::vector<Index>> sources(edges_.size());
  std::vector<Index> free;
  for (Index state = 0; state < edges_.size(); ++state) {
    const std::vector<Edge>& edges = edges_[state];
    const auto halts = [](const Edge& edge) { return edge.rule->halt.has_value(); };
    if (std::ranges::none_of(edges, &Edge::is_internal) || std::ranges::any_of(edges, halts) ||
        duration(state) != Value()) {
      free.push_back(state);
    }
    for (const Edge& edge : edges) {
      if (follows(state, edge)) sources[edge.to].push_back(state);
    }
  }
  std::vector<bool> trapped(edges_.size(), true);
  while (!free.empty()) {
    const Index state = free.back();
    free.pop_back();
    if (trapped[state]) free.insert(free.end(), sources[state].begin(), sources[state].end());
    trapped[state] = false;
  }
  return trapped;
}

std::vector<StateGraph::Loop> StateGraph::zero_time_loops() const {
  const std::vector<bool> alone = trapped([](Index, const Edge& edge) { return edge.is_internal; });
  const std::vector<bool> despite_input = trapped([](Index, const Edge&) { return true; });
  std::vector<Loop> loops;
  std::vector<bool> walked(edges_.size());
  for (Index start = 0; start < edges_.size(); ++start) {
    if (!alone[start] || !reached_[start]) continue;
    std::vector<Index> path;
    Index state = start;
    for (; !walked[state]; state = std::ranges::find_if(edges_[state], &Edge::is_internal)->to) {
      walked[state] = true;
      path.push_back(state);
    }
    const auto cycle = std::ranges::find(path, state);
    if (cycle != path.end()) loops.push_back({{cycle, path.end()}, !despite_input[state]});
  }
  return loops;
}

/// The states in which, whatever arrives, time cannot pass before a message leaves by `output`.
std::vector<bool> StateGraph::about_to_send(Index output) const {
  const auto sends = [output](const Send& send) {
    return send.port == output && !send.each && !send.element;
  };
  const auto is_silent = [&](const Edge& edge) {
    return edge.is_internal && std::ranges::none_of(edge.rule->sends, sends);
  };
  return trapped([&](Index state, const Edge& edge) {
    if (edge.is_confluent) return std::ranges::any_of(edges_[state], is_silent);
    return !edge.is_internal || is_silent(edge);
  });
}

/// Whether a message on `input` that meets `state` is sure to leave the model in one of `targets`.
bool StateGraph::leads_into(const std::vector<bool>& targets, Index state, Index input) const {
  bool is_taken = false;
  for (const Edge& edge : edges_[state]) {
    const Rule& rule = *edge.rule;
    if (edge.is_internal || (rule.port != input && rule.port != none)) continue;
    if (is_taken && !edge.is_confluent) continue;
    if (!targets[edge.to]) return false;
    if (!edge.is_confluent) is_taken = !rule.condition || known(*rule.condition) == Value(true);
  }
  return is_taken || targets[state];
}

Relays StateGraph::relays(Index inputs, Index outputs) const {
  Relays relays;
  for (Index output = 0; output < outputs; ++output) {
    const std::vector<bool> owing = about_to_send(output);
    for (Index input = 0; input < inputs; ++input) {
      bool is_sure = true;
      for (Index state = 0; is_sure && state < edges_.size(); ++state) {
        if (reached_[state] && behaviour_.states[state].leaf == state)
          is_sure = leads_into(owing, state, input);
      }
      if (is_sure) relays.emplace(input, output);
    }
  }
  return relays;
}

}  // namespace exadevs::ddml::detail
