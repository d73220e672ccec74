#include <exadevs/cli/detail/export/exporter.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <functional>

// An atomic type as a struct that does, step for step, what ddml's Machine does.
namespace exadevs::detail::cpp {
namespace {

using ddml::Op;
using ddml::Rule;
using Rules = std::vector<Rule> ddml::State::*;

std::string function(const std::string& signature, const std::string& body) {
  return fmt::format("{} {{\n{}}}\n\n", signature, body);
}

class AtomicWriter {
 public:
  AtomicWriter(Exporter& exporter, const ddml::Type& type)
      : exporter_(exporter),
        type_(type),
        behaviour_(*type.behaviour()),
        states_(behaviour_.states),
        names_(exporter.names_in(&type)),
        scope_{&type} {
    const Sort number{Sort::number};
    scope_.words = {{Op::elapsed, {"elapsed", number}},
                    {Op::remaining, {"remaining", number}},
                    {Op::now, {"now", number}},
                    {Op::index, {"index", {Sort::whole}}},
                    {Op::state, {"state_name()", {Sort::text}}}};
    Names enumerators;
    for (ddml::Index state = 1; state < states_.size(); ++state) {
      if (states_[state].leaf != state) continue;
      leaves_.push_back(state);
      scope_.states[states_[state].name] = "State::" + enumerators.lower_case(states_[state].name);
    }
  }

  std::string write() {
    std::string body = exporter_.ports(type_, "Ports", false) + enumeration() + '\n';
    body += exporter_.parameters(type_) + '\n';
    std::string initialisation;
    body += variables(initialisation) + '\n';
    body += initialize(initialisation) + "Time time_advance() const { return remaining; }\n\n";
    for (const auto part : {&AtomicWriter::output, &AtomicWriter::internal, &AtomicWriter::inputs,
                            &AtomicWriter::enter, &AtomicWriter::invariants, &AtomicWriter::report})
      body += (this->*part)();
    body += exporter_.member_functions(type_) + observers();
    return fmt::format("{}struct {} {{\n{}}};\n\n", comment("///", type_.help),
                       exporter_.name(&type_), body);
  }

 private:
  bool uses(ddml::Uses what) const {
    const auto in_initial = [&](const ddml::Slot& slot) { return (slot.initial.uses & what) != 0; };
    return (behaviour_.uses & what) != 0 || std::ranges::any_of(behaviour_.variables, in_initial);
  }
  Code code(const ddml::Expression& expression) { return exporter_.expression(expression, scope_); }
  const std::string& enumerator(ddml::Index state) const {
    return scope_.states.at(states_[states_[state].leaf].name);
  }

  /// A last argument, and a last parameter, in a type that draws.
  std::string random() const { return uses(ddml::use::random) ? "random" : ""; }
  std::string random_parameter(const std::string& body) const {
    return random().empty() ? "" : mentions(body, "random") ? "Random& random" : "Random&";
  }

  /// A function that the simulator calls, with a context if it needs one.
  std::string transition(const std::string& name, const std::string& parameters,
                         std::string body) const {
    if (mentions(body, "random")) body.insert(0, "Random& random = context.random();\n");
    if (uses(ddml::use::now) && name != "initialize") body.insert(0, "now = context.now();\n");
    return function(
        fmt::format("void {}({})", name,
                    joined({parameters, mentions(body, "context") ? "Context& context" : ""})),
        body);
  }

  std::string enumeration() const {
    Lines enumerators;
    for (const ddml::Index leaf : leaves_) enumerators.push_back(enumerator(leaf).substr(7));
    return "enum class State { " + joined(enumerators) + " };\n";
  }

  std::string variables(std::string& initialisation) {
    std::string members;
    for (const ddml::Slot& slot : behaviour_.variables) {
      const Code initial = exporter_.stored(code(slot.initial), slot);
      const bool is_fixed = slot.initial.uses == 0;
      const bool is_empty = initial.text == initial.sort.type() + "{}";
      members += comment("///", slot.help) +
                 fmt::format("{} {} = {};\n", initial.sort.type(), exporter_.name(&slot),
                             is_fixed && !is_empty ? initial.text : "{}");
      if (!is_fixed) initialisation += exporter_.name(&slot) + " = " + initial.text + ";\n";
    }
    members += "State state = " + enumerator(0) + ";\nTime remaining = 0;\n";
    if (uses(ddml::use::elapsed)) members += "Time elapsed = 0;\n";
    if (uses(ddml::use::now)) members += "/// The time of the last transition.\nTime now = 0;\n";
    if (uses(ddml::use::index)) members += "Number index = 0;\n";
    return members;
  }

  std::string initialize(const std::string& variables) const {
    return transition("initialize", "",
                      (uses(ddml::use::index) ? "index = context.index();\n" : "") + variables +
                          enter_call("state"));
  }

  /// A switch over the states, where those that do the same share a case.
  std::string by_state(const std::function<std::string(ddml::Index)>& body_of) const {
    std::map<std::string, std::size_t> places;
    std::vector<std::pair<std::string, std::string>> cases;
    for (const ddml::Index leaf : leaves_) {
      const std::string body = body_of(leaf);
      const auto [place, is_new] = places.emplace(body, cases.size());
      if (is_new) cases.emplace_back("", body);
      cases[place->second].first += "case " + enumerator(leaf) + ":\n";
    }
    if (cases.size() == 1) return cases[0].second;
    std::string text = "switch (state) {\n";
    for (const auto& [labels, body] : cases) {
      if (!body.empty())
        text += labels + body + (body.ends_with("return true;\n") ? "" : "break;\n");
    }
    return text + (places.contains("") ? "default:\nbreak;\n}\n" : "}\n");
  }

  /// The rules that a state tries, its clusters' included, as one chain of if and else.
  std::string chain(ddml::Index state, Rules rules, ddml::Index port,
                    const std::function<std::string(const Rule&)>& action_of,
                    std::string otherwise = "") {
    std::string text;
    bool does_anything = false;
    behaviour_.find_rule(state, rules, [&](const Rule& rule) {
      if (rule.port != port && rule.port != ddml::none) return false;
      const std::string action = action_of(rule);
      does_anything = does_anything || !action.empty();
      if (!rule.condition) {
        otherwise = action;
        return true;
      }
      does_anything = does_anything || (rule.condition->uses & ddml::use::random) != 0;
      text += fmt::format("{}if ({}) {{\n{}}}", text.empty() ? "" : " else ",
                          exporter_.condition(*rule.condition, scope_).text, action);
      return false;
    });
    if (text.empty() || (!does_anything && otherwise.empty())) return otherwise;
    return text + (otherwise.empty() ? "\n" : " else {\n" + otherwise + "}\n");
  }

  std::string assignments(const std::vector<ddml::Assignment>& all) {
    std::string text;
    for (const auto& [slot, value] : all)
      text += assignment(exporter_, value, behaviour_.variables[slot], scope_);
    return text;
  }

  std::string enter_call(const std::string& state) const {
    return "enter(" + joined({state, random()}) + ");\n";
  }
  std::string expiry(const Rule& rule) {
    return assignments(rule.assignments) +
           enter_call(rule.to != ddml::none ? enumerator(rule.to) : "state");
  }

  std::string send(const ddml::Send& message) {
    const ddml::Port& port = type_.outputs[message.port];
    const auto statement = [&](const Code& value) {
      const std::string address =
          message.element ? call("to_index", {code(*message.element).text}, {}).text : "";
      return fmt::format("ports.{}.{}({});\n", exporter_.name(&port),
                         message.element ? "send_to" : "send",
                         joined({address, exporter_.stored(value, port).text}));
    };
    Code value = code(message.value);
    if (!message.each) return statement(value);
    if (value.sort.is(Sort::unknown)) value = converted(value, {Sort::unknown, 1});
    if (value.sort.lists == 0) value = converted(value, {Sort::any, 1});
    Names names = names_;
    const Code item{names.lower_case("item"), value.sort.item()};
    const std::string all =
        message.value.op == Op::variable && value.text.find('(') == std::string::npos
            ? ""
            : names.lower_case("items");
    return fmt::format("for ({}const {}& {} : {}) {{\n{}}}\n",
                       all.empty() ? "" : "const auto " + all + " = " + value.text + "; ",
                       item.sort.type(), item.text, all.empty() ? value.text : all,
                       statement(item));
  }

  std::string output() {
    std::string body = by_state([&](ddml::Index state) {
      if (states_[state].timer == ddml::none) return std::string();
      return chain(state, &ddml::State::internal, ddml::none, [&](const Rule& rule) {
        std::string text;
        for (const ddml::Send& message : rule.sends) text += send(message);
        if (!rule.halt) return text;
        const Code reason = code(*rule.halt);
        return text + "ports.halt.send(" +
               (reason.sort.is(Sort::text) ? reason.text : "to_text(" + reason.text + ')') + ");\n";
      });
    });
    if (!mentions(body, "ports")) return "";
    if (uses(ddml::use::now) && mentions(body, "now"))
      body.insert(0, "const Time now = this->now + remaining;\n");
    return function("void output(Ports& ports) const", body);
  }

  std::string internal() {
    const std::string body = by_state([&](ddml::Index state) {
      if (states_[state].timer == ddml::none) return std::string();
      return chain(
          state, &ddml::State::internal, ddml::none, [&](const Rule& rule) { return expiry(rule); },
          "require(false, \"the time is up, but the condition of no internal rule holds\");\n");
    });
    internal_call_ = body.empty()                               ? ""
                     : uses(ddml::use::now | ddml::use::random) ? "internal(context);\n"
                                                                : "internal();\n";
    return body.empty() ? "" : transition("internal", "", body);
  }

  /// What one kind of rule does with the messages of one port.
  struct Handler {
    /// Empty if no rule takes them.
    std::string call;
    std::string loop;
  };

  std::vector<Handler> handlers(Rules rules, std::string& definitions) {
    const bool is_confluent = rules == &ddml::State::confluent;
    std::vector<Handler> all;
    for (ddml::Index number = 0; number < type_.inputs.size(); ++number) {
      const ddml::Port& port = type_.inputs[number];
      const Code message{"message", exporter_.sorts.of(&port)};
      const Code value = admitted(message, port.domain);
      scope_.words[Op::message] = {"value", value.sort};
      const std::string body = by_state([&](ddml::Index state) {
        return chain(state, rules, number, [&](const Rule& rule) {
          if (is_confluent) return expiry(rule) + "return true;\n";
          return assignments(rule.assignments) +
                 (rule.to != ddml::none          ? enter_call(enumerator(rule.to))
                  : states_[state].has_invariant ? "check_invariants();\n"
                                                 : "");
        });
      });
      const std::string bag = "ports." + exporter_.name(&port);
      if (body.empty()) {
        all.push_back({"", "position += " + bag + ".size();\n"});
        continue;
      }
      const std::string name =
          names_.lower_case((is_confluent ? "confluent_on " : "on ") + port.name);
      definitions += function(
          fmt::format("{} {}({})", is_confluent ? "bool" : "void", name,
                      joined({parameter(value.sort, "value", body), random_parameter(body)})),
          body + (is_confluent && !body.ends_with("return true;\n") ? "return false;\n" : ""));
      all.push_back({call(name, {value.text, random()}, {}).text,
                     fmt::format("for (const {}& message : {})", message.sort.type(), bag)});
    }
    return all;
  }

  std::string inputs() {
    if (type_.inputs.empty()) return "";
    std::string definitions;
    const std::vector<Handler> external = handlers(&ddml::State::external, definitions);
    const std::vector<Handler> confluent = handlers(&ddml::State::confluent, definitions);
    const bool keeps_elapsed = uses(ddml::use::elapsed);
    Names names = names_;
    const std::string waited = keeps_elapsed ? names.lower_case("waited") : "elapsed";
    std::string body =
        "remaining -= " + waited + ";\n" + (keeps_elapsed ? "elapsed += " + waited + ";\n" : "");
    for (const Handler& handler : external) {
      if (!handler.call.empty()) body += handler.loop + ' ' + handler.call + ";\n";
    }
    return transition("external",
                      joined({mentions(body, "ports") ? "const Ports& ports" : "const Ports&",
                              "const Time& " + waited}),
                      body) +
           conflict(confluent, external) + definitions;
  }

  /// Without confluent rules the default does: internal, and then external.
  std::string conflict(const std::vector<Handler>& confluent,
                       const std::vector<Handler>& external) const {
    if (std::ranges::all_of(confluent, [](const Handler& each) { return each.call.empty(); }))
      return "";
    std::string search;
    for (const auto& [call, loop] : confluent)
      search += call.empty()
                    ? loop
                    : fmt::format("{} {{\nif ({}) return position;\n++position;\n}}\n", loop, call);
    std::string others;
    for (const auto& [call, loop] : external)
      others += call.empty() ? loop
                             : fmt::format("{} {{\nif (position++ != taken) {};\n}}\n", loop, call);
    const std::string start = "std::size_t position = 0;\n";
    const std::string rest = (internal_call_.empty() ? "" : "if (!taken) " + internal_call_) +
                             (mentions(others, "taken") ? start + others : "");
    return transition("confluent", "const Ports& ports",
                      fmt::format("{}remaining = 0;\n{}take_first({});\n{}",
                                  uses(ddml::use::elapsed) ? "elapsed += remaining;\n" : "",
                                  rest.empty() ? "" : "const auto taken = ",
                                  joined({"ports", random()}), rest)) +
           "/// The position of the first message that a confluent rule takes.\n" +
           function(fmt::format("std::optional<std::size_t> take_first({})",
                                joined({"const Ports& ports", random_parameter(search)})),
                    start + search + "return {};\n");
  }

  std::string entry(ddml::Index state) {
    if (state == ddml::none) return "";
    const std::string outer = entry(states_[state].parent);
    return outer + assignments(states_[state].entry);
  }

  std::string enter() {
    const std::string target = Names(names_).lower_case("next");
    const std::string body = by_state([&](ddml::Index state) {
      const ddml::Index timer = states_[state].timer;
      const std::string activities = entry(state);
      return fmt::format("{}{}remaining = {};\n", activities,
                         states_[state].has_invariant ? "check_invariants();\n" : "",
                         timer == ddml::none
                             ? "inf"
                             : duration(code(*states_[timer].lasts), behaviour_.resolution).text);
    });
    return function(
        fmt::format("void enter({})", joined({"State " + target, random_parameter(body)})),
        "state = " + target + ";\n" + (uses(ddml::use::elapsed) ? "elapsed = 0;\n" : "") + body);
  }

  std::string invariants() {
    const std::string body = by_state([&](ddml::Index state) {
      std::string checks;
      for (; state != ddml::none; state = states_[state].parent) {
        if (!states_[state].invariant) continue;
        checks += call("require",
                       {exporter_.condition(*states_[state].invariant, scope_).text,
                        literal("the invariant of " + ddml::quote(states_[state].name) +
                                " does not hold")},
                       {})
                      .text +
                  ";\n";
      }
      return checks;
    });
    return body.empty() ? "" : function("void check_invariants() const", body);
  }

  /// A total has one form in all atomic models, which the file's analysis has chosen.
  static std::string figure(const ddml::Report& report, const Code& value) {
    if (report.mode == ddml::Report::Mode::own) return "to_figure(" + value.text + ')';
    if (report.kinds == ddml::kind::integer) return "to_integer(" + value.text + ')';
    if (report.kinds == ddml::kind::real && report.mode != ddml::Report::Mode::sum)
      return converted(value, {Sort::real}).operand(Binding::primary) + ".to_double()";
    return solid(converted(value, {Sort::number})).text;
  }

  std::string report() {
    constexpr std::array<const char*, 4> verbs{"set", "add", "least", "greatest"};
    std::string body;
    for (const ddml::Report& each : behaviour_.reports) {
      body += fmt::format("results.{}({}, {});\n", verbs.at(static_cast<std::size_t>(each.mode)),
                          literal(each.name), figure(each, code(each.value)));
    }
    return body.empty() ? "" : function("void report(Results& results) const", body);
  }

  std::string observers() const {
    Lines names;
    for (const ddml::Index leaf : leaves_) names.push_back(literal(states_[leaf].name));
    std::string shown = "fields.add(\"state\", state_name());\n";
    Lines saved{"state", "remaining", uses(ddml::use::elapsed) ? "elapsed" : "",
                uses(ddml::use::now) ? "now" : ""};
    for (const ddml::Slot& slot : behaviour_.variables) {
      shown += fmt::format("add_field(fields, {}, {});\n",
                           literal(slot.name == "state" ? "variable state" : slot.name),
                           exporter_.name(&slot));
      saved.push_back(exporter_.name(&slot));
    }
    return function("const Text& state_name() const",
                    "static const Text names[] = {" + joined(names) +
                        "};\nreturn names[static_cast<int>(state)];\n") +
           function("void show(StateFields& fields) const", shown) +
           "auto fields() { return std::tie(" + joined(saved) + "); }\n";
  }

  Exporter& exporter_;
  const ddml::Type& type_;
  const ddml::Behaviour& behaviour_;
  const std::vector<ddml::State>& states_;
  Names names_;
  Scope scope_;
  std::vector<ddml::Index> leaves_;
  std::string internal_call_;
};

}  // namespace

std::string atomic_type(Exporter& exporter, const ddml::Type& type) {
  return AtomicWriter(exporter, type).write();
}

}  // namespace exadevs::detail::cpp
