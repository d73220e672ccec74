#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <fmt/core.h>

#include <cmath>

namespace exadevs::ddml::detail {
namespace {

using exadevs::detail::TimeAccess;
namespace irrational = exadevs::detail::irrational;

/// A sum of ever more roots becomes a real, as it would be if it had no exact form.
[[gnu::noinline]] Value within_digits(Time number) {
  if (TimeAccess::is_uncertain(number) || number.to_string().size() <= limits::number_digits)
    return Value(std::move(number));
  if (TimeAccess::is_irrational(number)) return Value(number.to_double());
  throw ValueError(fmt::format(
      "an exact number may have at most {} digits. Use round(x, step) or real(x) to keep it short.",
      limits::number_digits));
}

Value exact(Time number) {
  if (TimeAccess::scale(number) < 0) [[unlikely]]
    return within_digits(std::move(number));
  return Value(std::move(number));
}

double on_reals(Op op, double a, double b) {
  if (op == Op::add) return a + b;
  if (op == Op::subtract) return a - b;
  if (op == Op::multiply) return a * b;
  if (b == 0) throw ValueError("division by zero");
  if (op == Op::divide) return a / b;
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

[[gnu::noinline]] Value on_others(Op op, const Value& a, const Value& b) {
  if (a.is(kind::numeric) && b.is(kind::numeric)) {
    if (a.is_uncertain() || b.is_uncertain()) return enclose_arithmetic(op, a, b);
    return Value(on_reals(op, a.to_double(), b.to_double()));
  }
  if (op == Op::add && a.text() != nullptr && b.text() != nullptr)
    return Value(*a.text() + *b.text());
  if (op == Op::add && a.list() != nullptr && b.list() != nullptr) {
    List both = *a.list();
    for (const Value& item : *b.list()) both.push_back(item);
    return Value(std::move(both));
  }
  throw ValueError(
      fmt::format("'{}' cannot combine {} and {}", symbol(op), a.quoted(), b.quoted()));
}

/// A product or quotient with no exact form is a real.
[[gnu::noinline]] Value by_irrational(Op op, const Time& a, const Time& b) {
  if (a.is_infinite() || TimeAccess::is_uncertain(a))
    return exact(op == Op::multiply ? a * b : a / b);
  std::optional<Time> result =
      op == Op::multiply ? irrational::product(a, b) : irrational::quotient(a, b);
  return result ? exact(std::move(*result)) : Value(on_reals(op, a.to_double(), b.to_double()));
}

}  // namespace

Value arithmetic(Op op, const Value& a, const Value& b) {
  const Time* x = a.exact();
  const Time* y = b.exact();
  if (x == nullptr || y == nullptr) return on_others(op, a, b);
  if (op == Op::add) return exact(*x + *y);
  if (op == Op::subtract) return exact(*x - *y);
  if (op != Op::modulo && TimeAccess::is_irrational(*y)) return by_irrational(op, *x, *y);
  if (op == Op::multiply) return exact(*x * *y);
  return exact(op == Op::divide ? *x / *y : *x % *y);
}

std::string_view symbol(Op op) {
  constexpr std::string_view symbols[] = {
      "-", "+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "not", "and", "or"};
  return symbols[static_cast<int>(op) - static_cast<int>(Op::negate)];
}

}  // namespace exadevs::ddml::detail
