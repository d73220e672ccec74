#include <exadevs/ddml/detail/inference.hpp>
#include <exadevs/ddml/detail/reading.hpp>

#include <fmt/core.h>

namespace exadevs::ddml::detail {
namespace {

/// What output and reports may use, as they cannot change anything, a random stream included.
constexpr Uses observing = use::parameters | use::index | use::state | use::now;
constexpr Uses changing = observing | use::random;
constexpr Uses receiving = changing | use::message | use::elapsed;

class BehaviourReader {
 public:
  BehaviourReader(const Type& type, Behaviour& behaviour, Reading& reading)
      : type_(type),
        behaviour_(behaviour),
        states_(behaviour.states),
        reading_(reading),
        inputs_(type.inputs),
        outputs_(type.outputs),
        scope_(parameter_scope(type, reading)) {}

  void read() {
    const Node& node = *type_.node;
    if (const Node* resolution = node.find("resolution"))
      attempt([&] { behaviour_.resolution = read_resolution(*resolution); });
    read_variables(node.find("variables"));
    reading_.functions({node.find("functions")}, scope_);

    states_.push_back({type_.name, type_.where, &node});
    declare_states(0);
    for (Index state = 0; state < states_.size(); ++state) define(states_[state], state);
    for (auto state = static_cast<Index>(states_.size()); state-- > 0;) find_leaf(state);
    read_reports(node.find("report"));
  }

 private:
  template <class Action>
  void attempt(Action action) {
    reading_.findings.attempt(action);
  }

  Expression expression(const Node& node, Uses allowed) {
    Expression result =
        reading_.expression(node, allowed == receiving ? message_scope_ : scope_, allowed);
    behaviour_.uses |= result.uses;
    return result;
  }

  std::optional<Expression> optional(const Node& parent, std::string_view key, Uses allowed) {
    const Node* node = parent.find(key);
    return node != nullptr ? std::optional(expression(*node, allowed)) : std::nullopt;
  }

  void read_variables(const Node* node) {
    behaviour_.variables = reading_.slots(node, type_, Op::variable, scope_,
                                          use::parameters | use::index | use::random);
    variables_ = Names(behaviour_.variables);
    for (const auto& [name, meaning] : message_scope_.names) {
      const auto own = scope_.names.find(name);
      if (own == scope_.names.end() || type_.inputs.empty()) continue;
      const auto& slots = own->second.op == Op::variable ? behaviour_.variables : type_.parameters;
      reading_.findings.warn(
          slots[own->second.slot].where,
          fmt::format("external and confluent rules have a {} of their own, and cannot "
                      "read this one. Rename it.",
                      quote(name)));
    }
  }

  void declare_states(Index cluster) {
    const Node* listed = states_[cluster].node->find("states");
    reading_.each_entry(listed, "states by name", [&](const Node& key, const Node& node) {
      if (key.text.size() > 1000)
        throw Fault(key.where, "a name may have at most 1000 bytes. Shorten it.");
      if (names_.find(key.text) != none) {
        throw Fault(key.where, fmt::format("two states of this type are called {}. Rename one.",
                                           quote(key.text)));
      }
      names_.add(key.text);
      states_.push_back({key.text, key.where, &node, cluster, none, Value(key.text)});
      reading_.check_keys(node, "a state",
                          {"lasts", "internal", "external", "confluent", "entry", "invariant",
                           "states", "initial", "help"});
      declare_states(static_cast<Index>(states_.size() - 1));
    });
  }

  Index state_named(const Node& node) const {
    return 1 + names_.get(scalar(node, "the name of a state"), node.where, "state",
                          "Add it to 'states'.");
  }

  void define(State& state, Index self) {
    const Node& node = *state.node;
    state.lasts = optional(node, "lasts", changing);
    state.invariant = optional(node, "invariant", observing);
    state.entry = assignments(node.find("entry"), changing);
    for (const Node* rule : one_or_many(node.find("internal")))
      attempt([&] { state.internal.push_back(internal_rule(*rule)); });
    for (const Node* rule : one_or_many(node.find("external")))
      attempt([&] { state.external.push_back(input_rule(*rule, "an external rule")); });
    for (const Node* rule : one_or_many(node.find("confluent")))
      attempt([&] { state.confluent.push_back(input_rule(*rule, "a confluent rule")); });

    const State* cluster = state.parent != none ? &states_[state.parent] : nullptr;
    state.timer = state.lasts ? self : cluster != nullptr ? cluster->timer : none;
    state.has_entry = !state.entry.empty() || (cluster != nullptr && cluster->has_entry);
    state.has_invariant = state.invariant || (cluster != nullptr && cluster->has_invariant);
  }

  void find_leaf(Index self) {
    State& state = states_[self];
    const bool has_states = self + 1 < states_.size() && states_[self + 1].parent == self;
    state.leaf = has_states ? states_[self + 1].leaf : self;
    attempt([&] {
      if (!has_states && state.node->find("states") != nullptr)
        throw Fault(state.where,
                    fmt::format("{} has no states. Add one to 'states'.", quote(state.name)));
      const Node* initial = state.node->find("initial");
      if (initial == nullptr) return;
      const State& chosen = states_[state_named(*initial)];
      Index around = chosen.parent;
      while (around != none && around != self) around = states_[around].parent;
      if (around == none) {
        throw Fault(initial->where, fmt::format("{} is not inside {}. Name one of its own states.",
                                                quote(chosen.name), quote(state.name)));
      }
      state.leaf = chosen.leaf;
    });
  }

  std::vector<Assignment> assignments(const Node* node, Uses allowed) {
    std::vector<Assignment> list;
    reading_.each_entry(
        node, "assignments such as {count: count + 1}", [&](const Node& key, const Node& value) {
          if (is_fragment(key, value)) return;
          Expression compiled = expression(value, allowed);
          if (variables_.find(key.text) == none && scope_.names.contains(key.text)) {
            throw Fault(
                key.where,
                fmt::format("{} is a parameter, which cannot change. Copy it to a variable.",
                            quote(key.text)));
          }
          const Index variable =
              variables_.get(key.text, key.where, "variable", "Declare it in 'variables'.");
          take_last_use(compiled, variable);
          list.push_back({variable, std::move(compiled)});
        });
    return list;
  }

  /// The rest of an expression that YAML cut at a comma; its first part has had the error.
  bool is_fragment(const Node& key, const Node& value) const {
    return value.kind == Node::Kind::null && key.text.find(')') != std::string::npos &&
           reading_.findings.errors() != 0;
  }

  Send send(const Node& port, const Node& message) {
    Send send{outputs_.get(port.text, port.where, "output", "Declare it in 'outputs'.")};
    const Node* value = &message;
    if (message.kind == Node::Kind::mapping) {
      reading_.check_keys(message, "a message", {"value", "each", "element"});
      send.each = message.find("each") != nullptr;
      if (send.each == (message.find("value") != nullptr))
        throw Fault(message.where,
                    "a message needs either 'value' or 'each'. Give it one of them.");
      value = message.find(send.each ? "each" : "value");
      send.element = optional(message, "element", observing);
    }
    send.value = expression(*value, observing);
    return send;
  }

  Rule rule(const Node& node, Uses for_condition, Uses for_assignments) {
    Rule rule{&node};
    rule.condition = optional(node, "if", for_condition);
    rule.assignments = assignments(node.find("do"), for_assignments);
    if (const Node* to = node.find("to")) attempt([&] { rule.to = state_named(*to); });
    return rule;
  }

  Rule internal_rule(const Node& node) {
    reading_.check_keys(node, "an internal rule", {"if", "send", "do", "to", "halt"});
    Rule result = rule(node, observing, changing);
    reading_.each_entry(node.find("send"), "messages such as {port: 1}",
                        [&](const Node& port, const Node& message) {
                          if (!is_fragment(port, message))
                            result.sends.push_back(send(port, message));
                        });
    result.halt = optional(node, "halt", observing);
    behaviour_.halts = behaviour_.halts || result.halt;
    return result;
  }

  Rule input_rule(const Node& node, std::string_view what) {
    std::vector<std::string> keys{"port", "if", "do", "to"};
    for (const Node::Entry& entry : node.entries) {
      if (entry.key->text != "send" && entry.key->text != "halt") continue;
      keys.push_back(entry.key->text);
      reading_.findings.error(
          entry.key->where,
          fmt::format(
              "{} cannot {}: a step's output comes from the internal rule, before any input is "
              "known. Go 'to' a state with 'lasts: 0', and {} from there.",
              what, keys.back(), keys.back()));
    }
    reading_.check_keys(node, what, keys);
    Rule result = rule(node, receiving, receiving);
    if (const Node* port = node.find("port"))
      result.port = inputs_.get(scalar(*port, "the name of an input"), port->where, "input",
                                "Declare it in 'inputs'.");
    return result;
  }

  Report report(const Node& name, const Node& figure) {
    if (figure.kind != Node::Kind::mapping)
      return {name.text, Report::Mode::own, expression(figure, observing)};
    const std::string mode = figure.entries.size() == 1 ? figure.entries[0].key->text : "";
    if (mode != "sum" && mode != "min" && mode != "max")
      throw Fault(figure.where,
                  "expected an expression, or one of {sum: x}, {min: x} and {max: x}.");
    return {name.text,
            mode == "sum"   ? Report::Mode::sum
            : mode == "min" ? Report::Mode::min
                            : Report::Mode::max,
            expression(*figure.entries[0].value, observing)};
  }

  void read_reports(const Node* node) {
    Names names;
    const auto add = [&](const Node& name, const Node& figure) {
      if (!names.add(name.text))
        throw Fault(name.where, fmt::format("{} is reported twice. Remove one.", quote(name.text)));
      behaviour_.reports.push_back(report(name, figure));
    };
    for (const Node* item : one_or_many(node)) {
      if (item->kind == Node::Kind::scalar) {
        attempt([&] { add(*item, *item); });
      } else {
        reading_.each_entry(item, "figures such as {served: count}", add);
      }
    }
    if (behaviour_.reports.empty()) return;
    const Inference inference(type_);
    for (Report& figure : behaviour_.reports) figure.kinds = inference.kinds(figure.value);
  }

  const Type& type_;
  Behaviour& behaviour_;
  std::vector<State>& states_;
  Reading& reading_;
  Names inputs_;
  Names outputs_;
  Names variables_;
  /// Without the type itself.
  Names names_;
  Scope scope_;
  Scope message_scope_{
      &scope_,
      {{"value", {Op::message}}, {"elapsed", {Op::elapsed}}, {"remaining", {Op::remaining}}}};
};

}  // namespace

void read_behaviour(Type& type, Behaviour& behaviour, Reading& reading) {
  BehaviourReader(type, behaviour, reading).read();
}

}  // namespace exadevs::ddml::detail
