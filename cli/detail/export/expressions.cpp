#include <exadevs/cli/detail/export/exporter.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>

#include <fmt/core.h>

#include <algorithm>

// Operators keep their types where those are known. Anything else is done on Values, which is
// always right.
namespace exadevs::detail::cpp {
namespace {

using ddml::Op;

bool holds_irrational(const ddml::Value& value) {
  if (const ddml::List* list = value.list()) return std::ranges::any_of(*list, holds_irrational);
  return value.exact() != nullptr && !value.exact()->is_rational() && !value.exact()->is_infinite();
}

/// In a function's body, `uses` does not cover the functions that are defined later.
bool draws(const ddml::Expression& expression) {
  const ddml::Uses called = expression.function != nullptr ? expression.function->uses : 0;
  return ((expression.uses | called) & ddml::use::random) != 0 ||
         std::ranges::any_of(expression.operands, draws);
}

bool is_surely_rational(const Code& code) {
  return code.sort.is(Sort::whole) || (code.constant && !holds_irrational(*code.constant));
}

Code infix(Code a, std::string_view symbol, const Code& b, Binding binding, const Sort& sort) {
  if (b.form == Code::Form::bare) a = solid(a);
  const auto tighter = static_cast<Binding>(static_cast<int>(binding) + 1);
  const Binding left = binding == Binding::comparison ? tighter : binding;
  // Compilers warn of a negation to the left of a comparison.
  const bool is_negation = binding == Binding::comparison && a.text.starts_with('!');
  return {fmt::format("{} {} {}", is_negation ? '(' + a.text + ')' : a.operand(left), symbol,
                      b.operand(tighter)),
          sort, binding};
}

/// One Value is enough for its operators to be chosen.
Code dynamic_left(const Code& a, const Code& b) {
  return b.sort.is(Sort::any) ? a : converted(a, {Sort::any});
}

Code arithmetic(Op op, const Code& a, const Code& b, bool has_irrationals) {
  const Binding binding = op <= Op::subtract ? Binding::sum : Binding::product;
  const auto with = [&](const Code& left, const Code& right, const Sort& sort) {
    return infix(left, ddml::detail::symbol(op), right, binding, sort);
  };
  const Sort both = join(a.sort, b.sort);
  if (both.is_exact()) {
    const bool may_be_real = has_irrationals && !is_surely_rational(b) &&
                             (op == Op::divide || (op == Op::multiply && !is_surely_rational(a)));
    if (!may_be_real) return with(a, b, op == Op::divide ? Sort{Sort::number} : both);
  } else if (a.sort.is_numeric() && b.sort.is_numeric()) {
    return with(a, b, {Sort::real});
  } else if (op == Op::add && (both.is(Sort::text) || both.lists != 0)) {
    return with(converted(a, both), converted(b, both), both);
  }
  return with(dynamic_left(a, b), b, {Sort::any});
}

Code comparison(Op op, const Code& a, const Code& b) {
  const bool is_same_type = a.sort.type() == b.sort.type();
  const bool is_typed = (a.sort.is_numeric() && b.sort.is_numeric()) ||
                        (is_same_type && (a.sort.is(Sort::text) || op <= Op::unequal));
  return infix(is_typed ? a : dynamic_left(a, b), ddml::detail::symbol(op), b, Binding::comparison,
               {Sort::boolean});
}

Code logic(Op op, const std::vector<Code>& operands) {
  const Sort truth{Sort::boolean};
  const Code a = converted(operands[0], truth);
  if (op == Op::logical_not) return {'!' + a.operand(Binding::prefix), truth, Binding::prefix};
  const Binding binding = op == Op::logical_and ? Binding::both : Binding::either;
  // Compilers warn of && within || without brackets.
  const auto side = [&](const Code& code) {
    return code.operand(code.binding == binding ? binding : Binding::comparison);
  };
  return {side(a) + (op == Op::logical_and ? " && " : " || ") + side(converted(operands[1], truth)),
          truth, binding};
}

/// Turns `state == 'red'` into a comparison of enumerators.
std::optional<Code> state_test(const ddml::Expression& test, const Scope& scope) {
  if (test.op != Op::equal && test.op != Op::unequal) return {};
  const ddml::Expression& name = test.operands[1];
  if (test.operands[0].op != Op::state || name.op != Op::constant ||
      name.constant.text() == nullptr)
    return {};
  const auto found = scope.states.find(*name.constant.text());
  if (found == scope.states.end()) return {};
  return infix({"state"}, ddml::detail::symbol(test.op), {found->second}, Binding::comparison,
               {Sort::boolean});
}

}  // namespace

Code Exporter::name_of(const ddml::Expression& name, const Scope& scope) {
  if (name.op == Op::argument) return scope.arguments.at(name.slot);
  if (name.op == Op::constant) {
    if (holds_irrational(name.constant)) note_irrationals();
    return constant(name.constant, name.where);
  }
  if (name.op != Op::parameter && name.op != Op::variable && name.op != Op::take)
    return scope.words.at(name.op);
  const ddml::Slot& slot =
      (name.op == Op::parameter ? scope.type->parameters
                                : scope.type->behaviour()->variables)[name.slot];
  return {names_.at(&slot), sorts.of(&slot)};
}

Code Exporter::operation(const ddml::Expression& expression, const std::vector<Code>& operands,
                         const Scope& scope) {
  const Op op = expression.op;
  if (op == Op::call) return call_of(*expression.function, operands, scope);
  if (op == Op::choose)
    return choice(converted(operands[0], {Sort::boolean}), operands[1], operands[2]);
  if (op >= Op::logical_not && op <= Op::logical_or) return logic(op, operands);
  if (op >= Op::equal && op <= Op::greater_equal) return comparison(op, operands[0], operands[1]);
  // An operand that never has a value can only fail, and so stands for the whole.
  for (const Code& operand : operands) {
    if (operand.sort.is(Sort::unknown)) return operand;
  }
  if (op == Op::list) return list_of(operands);
  if (op == Op::builtin) return builtin_call(*this, *expression.builtin, operands, scope.random);
  if (op != Op::negate) return arithmetic(op, operands[0], operands[1], has_irrationals_);
  const Code number =
      operands[0].sort.is_numeric() ? solid(operands[0]) : converted(operands[0], {Sort::any});
  return {'-' + number.operand(Binding::primary), number.sort, Binding::prefix};
}

Code Exporter::expression(const ddml::Expression& expression, const Scope& scope) {
  if (expression.op <= Op::invalid) return name_of(expression, scope);
  if (auto test = state_test(expression, scope)) return *test;
  std::vector<Code> operands;
  std::vector<std::size_t> drawing;
  for (const ddml::Expression& operand : expression.operands) {
    if (draws(operand)) drawing.push_back(operands.size());
    operands.push_back(this->expression(operand, scope));
  }
  const bool is_ordered = expression.op >= Op::logical_not && expression.op <= Op::list;
  if (drawing.size() < 2 || is_ordered) return operation(expression, operands, scope);

  // C++ leaves the order of operands open, and draws must come in that of the file.
  if (expression.op == Op::builtin || expression.op == Op::call) std::ranges::reverse(drawing);
  Names names = names_in(scope.type);
  std::string steps;
  for (const std::size_t i : drawing) {
    std::string name;
    const auto is_argument = [&](const Code& argument) { return argument.text == name; };
    do {
      name = names.lower_case(fmt::format("drawn{}", i + 1));
    } while (mentions(operands[i].text, name) || std::ranges::any_of(scope.arguments, is_argument));
    steps += fmt::format("const {} {} = {};\n", operands[i].sort.type(), name, operands[i].text);
    operands[i] = {name, operands[i].sort};
  }
  const Code result = operation(expression, operands, scope);
  return {fmt::format("[&] {{\n{}return {};\n}}()", steps, result.text), result.sort};
}

}  // namespace exadevs::detail::cpp
