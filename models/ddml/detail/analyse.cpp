#include <exadevs/ddml/detail/analyse.hpp>
#include <exadevs/ddml/detail/inference.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/state_graph.hpp>

#include <fmt/core.h>

#include <array>
#include <set>

namespace exadevs::ddml {
namespace {

using detail::StateGraph;

/// Checks the expressions of a type against what takes their values.
class ValueChecker {
 public:
  ValueChecker(const Type& type, const std::vector<Value>* parameters, Findings& findings)
      : type_(type), inference_(type), parameters_(parameters), findings_(findings) {}

  void check_slots(const std::vector<Slot>& slots) {
    for (const Slot& slot : slots) check(slot.initial, slot);
  }

  void check_state(const State& state) {
    if (state.lasts) check_duration(*state.lasts);
    check(state.invariant, kind::boolean);
    check_assignments(state.entry, type_.behaviour()->variables);
  }

  void check_rule(const Rule& rule) {
    const Domain& message = inference_.message_of(rule);
    check(rule.condition, kind::boolean, message);
    check(rule.halt, kind::any);
    check_assignments(rule.assignments, type_.behaviour()->variables, message);
    for (const Send& send : rule.sends) {
      check(send.element, kind::integer);
      if (send.each) {
        check(send.value, kind::list);
      } else {
        check(send.value, type_.outputs[send.port]);
      }
    }
  }

  void check_assignments(const std::vector<Assignment>& assignments, const std::vector<Slot>& slots,
                         const Domain& message = {}) {
    for (const Assignment& assignment : assignments)
      check(assignment.value, slots[assignment.slot], message);
  }

  void check(const std::optional<Expression>& expression, Kinds needed,
             const Domain& message = {}) {
    if (expression) check(*expression, needed, message);
  }

  Kinds check(const Expression& expression, Kinds needed, const Domain& message = {}) {
    const Kinds found = inference_.kinds(expression, message, &findings_);
    if (found != 0 && (found & needed) == 0)
      findings_.error(expression.where,
                      fmt::format("this is {}. Give {} here.", describe(found), describe(needed)));
    return found;
  }

 private:
  void check(const Expression& expression, const Port& target, const Domain& message = {}) {
    const Domain* declared = inference_.declared(expression, message);
    const Domain found{inference_.kinds(expression, message, &findings_),
                       declared != nullptr ? declared->values : std::vector<Value>()};
    findings_.attempt([&] {
      if (const auto value = detail::known_value(expression, parameters_)) {
        admit(*value, target, expression.where);
      } else if (found.kinds != 0 && !target.domain.takes_some_of(found)) {
        throw Fault(expression.where,
                    fmt::format("this is {}, but the domain of {} is {}. Change one of them.",
                                found.values.empty() ? describe(found.kinds)
                                                     : "one of " + found.to_string(),
                                target.title, target.domain.to_string()));
      }
    });
  }

  void check_duration(const Expression& lasts) {
    const Kinds found = check(lasts, kind::numeric);
    if ((found & kind::numeric) == 0) return;
    findings_.attempt([&] {
      if (const auto value = detail::known_value(lasts, parameters_)) {
        duration(*value, *type_.behaviour(), lasts.where);
      } else if (found == kind::real) {
        duration(Value(1.0), *type_.behaviour(), lasts.where);
      }
    });
  }

  const Type& type_;
  detail::Inference inference_;
  const std::vector<Value>* parameters_;
  Findings& findings_;
};

void check_shadowed_rules(const std::vector<Rule>& rules, Findings& findings) {
  std::set<Index> taken;
  for (const Rule& rule : rules) {
    if (taken.contains(none) || taken.contains(rule.port))
      findings.warn(rule.node->where,
                    "this rule is never taken, as an earlier one has no 'if'. Move it up.");
    if (!rule.condition) taken.insert(rule.port);
  }
}

void check_states(const Type& type, Findings& findings) {
  const Behaviour& behaviour = *type.behaviour();
  const StateGraph graph(behaviour, nullptr);
  for (Index i = 1; i < behaviour.states.size(); ++i) {
    const State& state = behaviour.states[i];
    if (!graph.is_reached(i) && graph.is_reached(state.parent)) {
      findings.warn(
          state.where,
          fmt::format("the state {} is unreachable. Add a rule that leads 'to' it, or remove it.",
                      quote(state.name)));
    }
    if (state.leaf != i) continue;
    const bool has_rule =
        behaviour.find_rule(i, &State::internal, [](const Rule&) { return true; }) != nullptr;
    const std::optional<Value> lasts = graph.duration(i);
    if (!has_rule && lasts != Value(Time::infinity())) {
      findings.error(state.where,
                     fmt::format("the state {} is finite but has no internal transition. Add an "
                                 "'internal' rule, or remove 'lasts' to make it passive.",
                                 quote(state.name)));
    } else if (state.timer == none && !(state.internal.empty() && state.confluent.empty())) {
      findings.warn(
          state.where,
          fmt::format("the state {} is passive, so its internal and confluent rules are never "
                      "taken. Give it 'lasts'.",
                      quote(state.name)));
    }
  }
}

void check_ports_in_use(const Type& type, Findings& findings) {
  std::set<Index> read;
  std::set<Index> written;
  for (const State& state : type.behaviour()->states) {
    for (const Rule& rule : state.external) read.insert(rule.port);
    for (const Rule& rule : state.confluent) read.insert(rule.port);
    for (const Rule& rule : state.internal) {
      for (const Send& send : rule.sends) written.insert(send.port);
    }
  }
  for (Index i = 0; i < type.inputs.size(); ++i) {
    if (!read.contains(i) && !read.contains(none))
      findings.warn(type.inputs[i].where,
                    fmt::format("no rule takes messages from {}. Add one, or remove the port.",
                                type.inputs[i].title));
  }
  for (Index i = 0; i < type.outputs.size(); ++i) {
    if (!written.contains(i))
      findings.warn(type.outputs[i].where,
                    fmt::format("no rule sends on {}. Add a 'send', or remove the port.",
                                type.outputs[i].title));
  }
}

void analyse_atomic(const Type& type, ValueChecker& values, Findings& findings) {
  const Behaviour& behaviour = *type.behaviour();
  values.check_slots(behaviour.variables);
  for (const State& state : behaviour.states) {
    values.check_state(state);
    for (const auto* rules : {&state.internal, &state.external, &state.confluent}) {
      for (const Rule& rule : *rules) values.check_rule(rule);
      check_shadowed_rules(*rules, findings);
    }
  }
  for (const Report& report : behaviour.reports) {
    values.check(report.value, report.mode == Report::Mode::own   ? kind::any
                               : report.mode == Report::Mode::sum ? kind::exact
                                                                  : kind::numeric);
  }
  if (!type.is_complete) return;
  check_states(type, findings);
  check_ports_in_use(type, findings);
}

void check_repeated_couplings(const Structure& structure, Findings& findings) {
  std::set<std::array<Index, 4>> seen;
  for (const auto& [from, to, delay, condition] : structure.couplings) {
    if (from.form != End::Form::whole || to.form != End::Form::whole || delay || condition)
      continue;
    if (!seen.insert({from.component, from.port, to.component, to.port}).second)
      findings.warn(
          from.where,
          "this coupling repeats an earlier one, so each message arrives twice. Remove it.");
  }
}

void check_connections(const Type& type, Findings& findings) {
  const Structure& structure = *type.structure();
  std::set<std::pair<Index, const Port*>> coupled;
  for (const Coupling& coupling : structure.couplings) {
    coupled.emplace(coupling.from.component, &type.source(coupling.from));
    coupled.emplace(coupling.to.component, &type.destination(coupling.to));
  }
  const auto check_ports = [&](const Type& owner, Index component) {
    for (const auto* ports : {&owner.inputs, &owner.outputs}) {
      for (const Port& port : *ports) {
        if (coupled.contains({component, &port})) continue;
        const Component* part = component != none ? &structure.components[component] : nullptr;
        findings.warn(
            part != nullptr ? part->where : port.where,
            fmt::format("the {} {} is unconnected. Add a coupling if it is needed.",
                        ports == &owner.inputs ? "input" : "output",
                        quote(part != nullptr ? part->name + '.' + port.name : port.name)));
      }
    }
  };
  check_ports(type, none);
  for (Index i = 0; i < structure.components.size(); ++i) {
    const Component& part = structure.components[i];
    // A native type offers more ports than any one model needs.
    if (part.type->native() == nullptr) {
      check_ports(*part.type, i);
    } else if (const auto first = coupled.lower_bound({i, nullptr});
               first == coupled.end() || first->first != i) {
      findings.warn(part.where, fmt::format("the component {} is unconnected. Add a coupling if it "
                                            "is needed.",
                                            quote(part.name)));
    }
  }
}

void analyse_coupled(const Type& type, ValueChecker& values, Findings& findings) {
  const Structure& structure = *type.structure();
  for (const Component& component : structure.components) {
    values.check(component.size, kind::integer);
    if (component.type == nullptr) continue;
    values.check_assignments(component.arguments, component.type->parameters);
    if (const Native* native = component.type->native()) {
      for (const auto& formula : native->formulas) values.check(formula.second, kind::any);
    }
  }
  for (const Coupling& coupling : structure.couplings) {
    values.check(coupling.delay, kind::exact);
    values.check(coupling.condition, kind::boolean);
    const Port& from = type.source(coupling.from);
    const Port& to = type.destination(coupling.to);
    const std::string domains =
        fmt::format("the domain of {} is {}, and that of {} is {}", from.title,
                    from.domain.to_string(), to.title, to.domain.to_string());
    if (!to.domain.takes_some_of(from.domain)) {
      findings.error(coupling.to.where,
                     fmt::format("domain mismatch: {}. Change one of them.", domains));
    } else if (!to.domain.includes(from.domain) && from.domain.kinds != kind::any) {
      findings.warn(coupling.to.where,
                    fmt::format("possible domain mismatch: {}. Widen the second, or the run fails "
                                "on a value outside it.",
                                domains));
    }
  }
  check_repeated_couplings(structure, findings);
  if (type.is_complete) check_connections(type, findings);
}

void check_loops(const Behaviour& behaviour, const StateGraph& graph, Findings& findings) {
  for (const StateGraph::Loop& loop : graph.zero_time_loops()) {
    std::string path;
    constexpr std::size_t shown = 10;
    for (std::size_t i = 0; i < std::min(loop.states.size(), shown); ++i)
      path += behaviour.states[loop.states[i]].name + " -> ";
    const State& first = behaviour.states[loop.states.front()];
    const std::string message = fmt::format(
        "zero-time loop: {}{}{} {}. Give one of these states a positive 'lasts', or a rule that "
        "leads out.",
        path, loop.states.size() > shown ? "... -> " : "", first.name,
        loop.input_ends_it ? "ends only if input arrives in the same instant"
                           : "never lets time pass");
    if (loop.input_ends_it) {
      findings.warn(first.where, message);
    } else {
      findings.error(first.where, message);
    }
  }
}

}  // namespace

void analyse(const Program& program, Findings& findings) {
  for (const Function& function : program.functions)
    detail::Inference().kinds(function.body, {}, &findings);
  for (const Type& type : program.types) {
    ValueChecker values(type, nullptr, findings);
    values.check_slots(type.parameters);
    (type.behaviour() != nullptr ? analyse_atomic : analyse_coupled)(type, values, findings);
  }
}

void analyse_instance(const Type& type, const std::vector<Value>* parameters, Findings& findings) {
  const Behaviour& behaviour = *type.behaviour();
  const StateGraph graph(behaviour, parameters);
  check_loops(behaviour, graph, findings);
  if (parameters == nullptr) return;
  ValueChecker values(type, parameters, findings);
  values.check_slots(behaviour.variables);
  Findings avoidable;
  ValueChecker guarded(type, parameters, avoidable);
  for (Index i = 0; i < behaviour.states.size(); ++i) {
    if (graph.is_reached(i))
      (graph.is_certain(i) ? values : guarded).check_state(behaviour.states[i]);
  }
  for (const auto& [rule, is_certain] : graph.rules())
    (is_certain ? values : guarded).check_rule(*rule);
  for (const Diagnostic& found : avoidable.sorted()) {
    if (found.is_error())
      findings.warn(found.place, "if a run gets here, it fails: " + found.message);
  }
}

}  // namespace exadevs::ddml
