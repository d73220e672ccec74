#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/inference.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::ddml::detail {
namespace {

/// None if the operation suits no pair of such values.
Kinds of_arithmetic(Op op, Kinds a, Kinds b) {
  Kinds result = op == Op::add ? a & b & (kind::text | kind::list) : 0;
  if ((a & kind::numeric) == 0 || (b & kind::numeric) == 0) return result;
  result |= (a | b) & kind::real;
  if ((a & kind::exact) == 0 || (b & kind::exact) == 0) return result;
  const bool is_whole = op != Op::divide && ((a | b) & kind::fraction) == 0;
  return result | (is_whole ? kind::integer : kind::exact);
}

bool have_order(Kinds a, Kinds b) {
  return ((a & kind::numeric) != 0 && (b & kind::numeric) != 0) ||
         (a & b & (kind::text | kind::list)) != 0;
}

Kinds of_builtin(const Builtin& builtin, const std::vector<Kinds>& arguments) {
  if (builtin.gives == kind::numeric && arguments[0] == kind::real) return kind::real;
  if (builtin.gives != 0) return builtin.gives;
  Kinds all = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) all |= arguments[i] & builtin.argument(i);
  return arguments.size() == 1 && (all & kind::list) != 0 ? kind::any : all;
}

/// What an operand has to be, whatever the others are.
Kinds needed(const Expression& expression, std::size_t operand) {
  if (expression.op == Op::builtin) return expression.builtin->argument(operand);
  if (expression.op == Op::negate) return kind::numeric;
  const bool is_logical = expression.op >= Op::logical_not && expression.op <= Op::logical_or;
  return is_logical || (expression.op == Op::choose && operand == 0) ? kind::boolean : kind::any;
}

}  // namespace

Inference::Inference(const Type& type) : type_(&type) {
  const Behaviour* behaviour = type.behaviour();
  if (behaviour == nullptr) return;
  for (const Slot& variable : behaviour->variables)
    variables_.push_back(variable.domain.kinds == kind::any ? 0 : variable.domain.kinds);
  constexpr int max_rounds = 20;
  for (int round = 0; round < max_rounds; ++round) {
    bool changed = false;
    for (Index i = 0; i < variables_.size(); ++i)
      changed |= widen(i, behaviour->variables[i].initial, {});
    for (const State& state : behaviour->states) {
      changed |= widen(state.entry, {});
      for (const auto* rules : {&state.internal, &state.external, &state.confluent}) {
        for (const Rule& rule : *rules) changed |= widen(rule.assignments, message_of(rule));
      }
    }
    if (!changed) return;
  }
  for (Index i = 0; i < variables_.size(); ++i)
    variables_[i] = behaviour->variables[i].domain.kinds;
}

bool Inference::widen(const std::vector<Assignment>& assignments, const Domain& message) {
  bool changed = false;
  for (const Assignment& assignment : assignments)
    changed |= widen(assignment.slot, assignment.value, message);
  return changed;
}

bool Inference::widen(Index variable, const Expression& value, const Domain& message) {
  const Kinds added = kinds(value, message) & type_->behaviour()->variables[variable].domain.kinds;
  const Kinds before = variables_[variable];
  variables_[variable] |= added;
  return variables_[variable] != before;
}

const Domain& Inference::message_of(const Rule& rule) const {
  static const Domain any;
  return rule.port != none ? type_->inputs[rule.port].domain : any;
}

const Domain* Inference::declared(const Expression& expression, const Domain& message) const {
  if (expression.op == Op::message) return &message;
  if (type_ == nullptr) return nullptr;
  if (expression.op == Op::parameter) return &type_->parameters[expression.slot].domain;
  if (expression.op != Op::variable && expression.op != Op::take) return nullptr;
  return &type_->behaviour()->variables[expression.slot].domain;
}

Kinds Inference::of_name(const Expression& name, const Domain& message) const {
  const bool is_variable = name.op == Op::variable || name.op == Op::take;
  if (is_variable && type_ != nullptr) return variables_[name.slot];
  if (const Domain* domain = declared(name, message)) return domain->kinds;
  switch (name.op) {
    case Op::constant:
      return name.constant.kind();
    case Op::elapsed:
    case Op::remaining:
    case Op::now:
      return kind::exact;
    case Op::index:
      return kind::integer;
    case Op::state:
      return kind::text;
    default:
      return kind::any;
  }
}

void Inference::check_equality(const Expression& comparison, const Domain& message,
                               Findings& findings) const {
  for (std::size_t side = 0; side < 2; ++side) {
    const Expression& literal = comparison.operands[side];
    const Domain* domain = declared(comparison.operands[1 - side], message);
    if (literal.op != Op::constant || domain == nullptr || literal.constant.real() != nullptr ||
        domain->contains(literal.constant)) {
      continue;
    }
    findings.warn(literal.where,
                  "these are never equal: " + domain->refusal(literal.constant, "the other side"));
  }
}

Kinds Inference::kinds(const Expression& expression, const Domain& message,
                       Findings* findings) const {
  const Op op = expression.op;
  if (op <= Op::invalid) return of_name(expression, message);
  // No kind at all means that the operand has had an error, or has no value yet.
  std::vector<Kinds> operands;
  for (const Expression& operand : expression.operands) {
    const Kinds need = needed(expression, operands.size());
    const Kinds found = operands.emplace_back(kinds(operand, message, findings));
    if (findings != nullptr && found != 0 && (found & need) == 0)
      findings->error(operand.where,
                      fmt::format("this is {}. Give {} here.", describe(found), describe(need)));
  }
  const auto refuse_pair = [&] {
    if (findings == nullptr || operands[0] == 0 || operands[1] == 0) return;
    findings->error(
        expression.where,
        fmt::format(
            "'{}' does not apply to {} and {}. Use values of one kind; text(x) makes a text.",
            symbol(op), describe(operands[0]), describe(operands[1])));
  };
  if (op == Op::negate) return operands[0] & kind::numeric;
  if (op <= Op::modulo) {
    const Kinds result = of_arithmetic(op, operands[0], operands[1]);
    if (result == 0) refuse_pair();
    return result;
  }
  if (op <= Op::unequal && findings != nullptr) check_equality(expression, message, *findings);
  if (op >= Op::less && op <= Op::greater_equal && !have_order(operands[0], operands[1]))
    refuse_pair();
  if (op <= Op::logical_or) return kind::boolean;
  if (op == Op::choose) return operands[1] | operands[2];
  if (op == Op::builtin) return of_builtin(*expression.builtin, operands);
  return op == Op::list ? kind::list : kind::any;
}

}  // namespace exadevs::ddml::detail
