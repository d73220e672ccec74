#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/limits.hpp>

#include <boost/container/small_vector.hpp>
#include <fmt/core.h>

namespace exadevs::ddml {
namespace {

/// Gives an error of `action` the place of the expression.
template <class Action>
auto placed(const Expression& expression, Action action) {
  try {
    return action();
  } catch (const ValueError& error) {
    throw Fault(expression.where, error.what());
  } catch (const TimeError& error) {
    throw Fault(expression.where, error.what());
  }
}

/// Applies `operation` to the two operands, copying neither if both exist already.
template <class Operation>
auto binary(const Expression& expression, Frame& frame, Operation operation) {
  const Value* a = peek(expression.operands[0], frame);
  const Value* b = peek(expression.operands[1], frame);
  const auto apply = [&](const Value& left, const Value& right) {
    return placed(expression, [&] { return operation(expression.op, left, right); });
  };
  if (a != nullptr && b != nullptr) return apply(*a, *b);
  if (a != nullptr) return apply(*a, evaluate(expression.operands[1], frame));
  const Value left = evaluate(expression.operands[0], frame);
  return b != nullptr ? apply(left, *b) : apply(left, evaluate(expression.operands[1], frame));
}

bool compare(Op op, const Value& a, const Value& b) {
  const auto by_operator = [op](const auto& x, const auto& y) {
    switch (op) {
      case Op::equal:
        return x == y;
      case Op::unequal:
        return !(x == y);
      case Op::less:
        return x < y;
      case Op::less_equal:
        return !(y < x);
      case Op::greater:
        return y < x;
      default:
        return !(x < y);
    }
  };
  if (a.exact() != nullptr && b.exact() != nullptr) return by_operator(*a.exact(), *b.exact());
  return by_operator(a, b);
}

using Arguments = boost::container::small_vector<Value, 3>;

/// From last to first, so that a list which the first argument takes is not needed afterwards.
void evaluate_arguments(const Expression& call, Frame& frame, Arguments& arguments) {
  for (std::size_t i = arguments.size(); i-- > 0;) arguments[i] = evaluate(call.operands[i], frame);
}

[[noreturn]] void refuse_argument(const Expression& call, std::size_t index, const Value& value) {
  throw Fault(call.operands[index].where,
              fmt::format("{} needs {} here, not {}", call.builtin->name,
                          describe(call.builtin->argument(index)), value.quoted()));
}

[[gnu::noinline]] Value call_builtin(const Expression& call, Frame& frame) {
  Arguments arguments(call.operands.size());
  evaluate_arguments(call, frame, arguments);
  bool is_uncertain = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].is(call.builtin->argument(i))) refuse_argument(call, i, arguments[i]);
    is_uncertain |= arguments[i].is_uncertain();
  }
  return placed(call, [&] {
    const Builtin::Call given{{arguments.data(), arguments.size()}, frame.random};
    return is_uncertain ? detail::enclose_call(*call.builtin, given) : call.builtin->apply(given);
  });
}

[[noreturn]] void refuse_call(const Expression& call, const Frame& frame) {
  throw Fault(call.where,
              frame.calls > limits::calls
                  ? fmt::format("more than {} function calls in one transition", limits::calls)
                  : fmt::format("the calls of {} nest too deeply. Does its recursion end?",
                                quote(call.function->name)));
}

[[gnu::noinline]] Value call_function(const Expression& call, Frame& frame) {
  Arguments arguments(call.operands.size());
  evaluate_arguments(call, frame, arguments);
  const Expression& body = call.function->body;
  frame.call_depth += body.height;
  if (frame.call_depth > limits::call_depth || ++frame.calls > limits::calls)
    refuse_call(call, frame);
  const Value* const outer = std::exchange(frame.arguments, arguments.data());
  Value result = evaluate(body, frame);
  frame.arguments = outer;
  frame.call_depth -= body.height;
  return result;
}

[[gnu::noinline]] Value make_list(const Expression& expression, Frame& frame) {
  return placed(expression, [&] {
    List list;
    for (const Expression& item : expression.operands) list.push_back(evaluate(item, frame));
    return Value(std::move(list));
  });
}

[[gnu::noinline]] Value negate(const Expression& expression, Frame& frame) {
  const Value value = evaluate(expression.operands[0], frame);
  if (!value.is(kind::numeric))
    throw Fault(expression.where, "'-' needs a number, not " + value.quoted());
  return placed(expression, [&] { return detail::arithmetic(Op::subtract, Value(), value); });
}

[[gnu::noinline]] bool truth_of(const Expression& condition, Frame& frame) {
  const Value value = evaluate(condition, frame);
  if (value.boolean() != nullptr) return *value.boolean();
  throw Fault(condition.where,
              fmt::format("expected true or false, not {}. Write a comparison.", value.quoted()));
}

}  // namespace

Value evaluate(const Expression& expression, Frame& frame) {
  switch (expression.op) {
    case Op::parameter:
    case Op::variable:
    case Op::argument:
    case Op::message:
    case Op::constant:
      return *peek(expression, frame);
    case Op::take:
      return std::exchange(frame.variables[expression.slot], Value());
    case Op::elapsed:
      return Value(*frame.elapsed);
    case Op::remaining:
      return Value(*frame.remaining);
    case Op::now:
      return Value(*frame.now);
    case Op::index:
      return Value(Time(frame.index));
    case Op::state:
      return *frame.state;
    case Op::invalid:
      throw Fault(expression.where, "this expression has an error");
    case Op::negate:
      return negate(expression, frame);
    case Op::add:
    case Op::subtract:
    case Op::multiply:
    case Op::divide:
    case Op::modulo:
      return binary(expression, frame, [](Op op, const Value& a, const Value& b) {
        return detail::arithmetic(op, a, b);
      });
    case Op::choose:
      return evaluate(expression.operands[holds(expression.operands[0], frame) ? 1 : 2], frame);
    case Op::list:
      return make_list(expression, frame);
    case Op::builtin:
      return call_builtin(expression, frame);
    case Op::call:
      return call_function(expression, frame);
    default:
      return Value(holds(expression, frame));
  }
}

bool holds(const Expression& condition, Frame& frame) {
  const std::vector<Expression>& operands = condition.operands;
  if (condition.op >= Op::equal && condition.op <= Op::greater_equal) {
    return binary(condition, frame,
                  [](Op op, const Value& a, const Value& b) { return compare(op, a, b); });
  }
  if (condition.op == Op::logical_not) return !holds(operands[0], frame);
  if (condition.op == Op::logical_and)
    return holds(operands[0], frame) && holds(operands[1], frame);
  if (condition.op == Op::logical_or) return holds(operands[0], frame) || holds(operands[1], frame);
  return truth_of(condition, frame);
}

}  // namespace exadevs::ddml
