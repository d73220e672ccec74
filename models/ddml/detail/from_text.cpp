#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/from_text.hpp>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>

namespace exadevs::ddml {
namespace {

Expression compile_text(const std::string& text) {
  return compile(Node{.kind = Node::Kind::scalar, .where = {}, .text = text, .is_quoted = true}, {},
                 0);
}

std::optional<Value> read_number(const std::string& text) {
  try {
    return Value(Time::parse(text));
  } catch (const TimeError&) {
    return std::nullopt;
  }
}

std::optional<Value> read_list(const std::string& text) {
  try {
    if (Expression list = compile_text(text); list.op == Op::constant)
      return std::move(list.constant);
    return std::nullopt;
  } catch (const Fault&) {
    return std::nullopt;
  }
}

/// What an interval stands for in a domain that has numbers. `if_any` holds for the domain 'any'.
Value read_uncertain(const InputText& input, const Domain& domain, Numbers if_any) {
  if (domain.converts()) return Value::real_of(input.uncertain(Numbers::real));
  return Value(input.uncertain(domain.kinds == kind::any              ? if_any
                               : (domain.kinds & kind::fraction) != 0 ? Numbers::exact
                                                                      : Numbers::whole));
}

}  // namespace

Value read_message(const InputText& input, const Port& port) {
  const std::string& cell = input.text;
  const Domain& domain = port.domain;
  if (input.uncertain && (domain.kinds & kind::numeric) != 0)
    return domain.admit(read_uncertain(input, domain, Numbers::any), port.title);
  Value text(cell);
  if (domain.kinds == kind::text || (!domain.values.empty() && domain.contains(text)))
    return domain.admit(text, port.title);
  std::optional<Value> value;
  if (boost::iequals(cell, "true") || boost::iequals(cell, "false")) {
    value = Value(boost::iequals(cell, "true"));
  } else if (cell.starts_with('[') && (domain.kinds & kind::list) != 0) {
    value = read_list(cell);
  } else if ((domain.kinds & kind::text) == 0 ||
             cell.find_first_not_of("0123456789+-.,/eE") == std::string::npos) {
    // Where a text is allowed too, 5d is not taken for five days.
    value = read_number(input.number());
  }
  if (value && domain.kinds == kind::boolean && (*value == Value() || *value == Value(Time(1))))
    value = Value(*value != Value());
  return domain.admit(value.value_or(text), port.title);
}

Value read_parameter(const InputText& input, const Slot& parameter) {
  const std::string& text = input.text;
  const Domain& domain = parameter.domain;
  const Expression& usual = parameter.initial;
  const bool holds_number =
      domain.kinds == kind::any
          ? usual.op != Op::list && (usual.op != Op::constant || usual.constant.is(kind::numeric))
          : (domain.kinds & kind::numeric) != 0;
  if (input.uncertain && holds_number)
    return domain.admit(read_uncertain(input, domain, Numbers::exact), parameter.title);
  const bool holds_text =
      domain.kinds == kind::any
          ? parameter.initial.op == Op::constant && parameter.initial.constant.text() != nullptr
          : (domain.kinds & kind::text) != 0 &&
                (domain.kinds == kind::text || domain.contains(Value(text)));
  if (holds_text && !text.starts_with('\'')) return domain.admit(Value(text), parameter.title);
  try {
    Frame frame;
    return domain.admit(evaluate(compile_text(text), frame), parameter.title);
  } catch (const Fault& fault) {
    throw ValueError(fault.cause());
  }
}

}  // namespace exadevs::ddml
