#pragma once

#include <exadevs/ddml/detail/expression.hpp>

#include <functional>

// Interval arithmetic, for the operations that are not linear when `explore` makes a number
// uncertain. Rounding never reverses an order, so a real operation's results at the ends of its
// operands enclose all others.
namespace exadevs::ddml::detail {

/// The time that stands for a number when it is compared as a real.
Time comparable(const Value& number);

/// An operator on reals, of which one at least is uncertain.
Value enclose_arithmetic(Op op, const Value& left, const Value& right);

/// A built-in function of which some argument is uncertain.
Value enclose_call(const Builtin& builtin, const Builtin::Call& call);

/// `function` of an uncertain number. It never falls or never rises; `what` says what it does.
Value enclose_monotone(const std::string& what, const Value& number,
                       const std::function<Value(const Value&)>& function);

}  // namespace exadevs::ddml::detail
