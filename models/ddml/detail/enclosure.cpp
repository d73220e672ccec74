#include <exadevs/core/time_types.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/time/detail/oracle.hpp>

#include <array>
#include <cmath>
#include <numbers>

namespace exadevs::ddml::detail {
namespace {

using exadevs::detail::Oracle;
using Reals = std::numeric_limits<double>;
using Binary = std::function<Value(const Value&, const Value&)>;

Time time_for(const Value& number) {
  return number.exact() != nullptr ? *number.exact() : comparable(number);
}

std::array<Value, 2> ends_of(const Value& number) {
  if (!number.is_uncertain()) return {number, number};
  const Interval range = Oracle::current().range(time_for(number));
  if (number.exact() != nullptr) return {Value(range.lower), Value(range.upper)};
  const auto inside = [](const Time& end, bool is_open, double inwards) {
    const Value real(end.to_double());
    return is_open && comparable(real) == end ? Value(std::nextafter(*real.real(), inwards)) : real;
  };
  return {inside(range.lower, range.lower_open, Reals::max()),
          inside(range.upper, range.upper_open, Reals::lowest())};
}

/// The least and the greatest of some results, which are all real or all exact.
class Hull {
 public:
  void add(const Value& result) {
    is_real_ = result.exact() == nullptr;
    range_ ? range_->include({time_for(result)}) : void(range_ = {time_for(result)});
  }

  void add_corners(const Value& a, const Value& b, const Binary& function) {
    for (const Value& left : ends_of(a)) {
      for (const Value& right : ends_of(b)) add(function(left, right));
    }
  }

  /// The C library's functions may be wrong in the last place, either way.
  void pad() {
    if (!is_real_ || range_->is_point()) return;
    const Interval range = *range_;
    for (const auto& [end, outwards] :
         {std::pair(range.lower, Reals::lowest()), {range.upper, Reals::max()}}) {
      if (!end.is_zero())
        add(Value(std::nextafter(std::nextafter(end.to_double(), outwards), outwards)));
    }
  }

  Value value(const std::string& what, const Value& a, const Value& b,
              bool is_whole = false) const {
    // A real and an exact operand that are equal can give different results.
    const Time kinds = (a.exact() != nullptr ? 1 : 0) + (b.exact() != nullptr ? 2 : 0);
    Time result =
        Oracle::current().enclose(what, {time_for(a), time_for(b), kinds}, *range_, is_whole);
    return is_real_ ? Value::real_of(std::move(result)) : Value(std::move(result));
  }

 private:
  std::optional<Interval> range_;
  bool is_real_ = false;
};

/// A run fails where a result overflows, so those that go on are within the finite reals.
Value finite(double real) { return Value(std::clamp(real, Reals::lowest(), Reals::max())); }

/// Forks on the sign of a number, and gives one of that sign.
Value sign_of(const Value& number) {
  return Value(number < Value() ? -1.0 : number == Value() ? 0.0 : 1.0);
}

/// Whether the range holds `phase` plus a multiple of 2 pi, or nearly does.
bool reaches(double least, double most, double phase) {
  constexpr double turn = 2 * std::numbers::pi;
  const double margin = 1e-9 * (1 + std::fabs(least) + std::fabs(most));
  return std::floor((most + margin - phase) / turn) >= std::ceil((least - margin - phase) / turn);
}

}  // namespace

Time comparable(const Value& number) {
  if (number.exact() != nullptr && number.exact()->is_infinite()) return *number.exact();
  const Value real = number.to_real();
  if (const Time* uncertain = real.uncertain_real()) return *uncertain;
  return TimeTraits<double>::to_exact(*real.real());
}

Value enclose_monotone(const std::string& what, const Value& number,
                       const std::function<Value(const Value&)>& function) {
  Hull hull;
  for (const Value& end : ends_of(number)) hull.add(function(end));
  return hull.value(what, number, {});
}

Value enclose_arithmetic(Op op, const Value& left, const Value& right) {
  const Value a = left.to_real();
  const Value b = right.to_real();
  if (op == Op::divide || op == Op::modulo) arithmetic(op, Value(1.0), sign_of(b));
  Hull hull;
  hull.add_corners(a, b, [op](const Value& x, const Value& y) {
    const double u = *x.real();
    const double v = *y.real();
    return op == Op::modulo     ? y
           : op == Op::add      ? finite(u + v)
           : op == Op::subtract ? finite(u - v)
           : op == Op::multiply ? finite(u * v)
                                : finite(u / v);
  });
  if (op == Op::modulo) hull.add(Value(0.0));
  return hull.value("applies '" + std::string(symbol(op)) + "' to an uncertain real", a, b);
}

Value enclose_call(const Builtin& builtin, const Builtin::Call& call) {
  const std::string_view name = builtin.name;
  const auto is_among = [name](std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  const Value& first = call[0];
  const Value second = call.arguments.size() > 1 ? call[1] : Value();
  // These only add, compare and round, which uncertain exact numbers can do themselves.
  const bool rounds = is_among({"floor", "ceil", "round"}) && first.exact() == nullptr;
  const bool is_product = name == "pow" && first.exact() != nullptr && second.is(kind::integer);
  if (name == "real") return first.to_real();
  if (is_product || !(rounds || is_among({"sqrt", "log", "exp", "sin", "cos", "pow"})))
    return builtin.apply(call);

  const Binary apply = [&](const Value& a, const Value& b) {
    std::array<Value, 2> arguments{a, b};
    return builtin.apply({{arguments.data(), call.arguments.size()}, nullptr});
  };
  // On each side of zero they are monotone, or they fail.
  if (is_among({"sqrt", "log", "pow"})) {
    const Value sign = sign_of(first);
    if (name != "pow" || !second.is_uncertain()) apply(sign, second);
    if (name == "pow" && *sign.real() <= 0 && second.is_uncertain()) return builtin.apply(call);
  }
  Hull hull;
  if (name == "log" || name == "pow") {
    const Value base = first.to_real();
    // A number that is not zero may yet round to it.
    const double least = std::copysign(Reals::denorm_min(), *sign_of(first).real());
    hull.add_corners(base, second, [&](const Value& a, const Value& b) {
      const double x = *a.real() == 0 && !(first == Value()) ? least : *a.real();
      return finite(name == "log" ? std::log(x) : std::pow(x, b.to_double()));
    });
  } else if (name == "exp") {
    for (const Value& end : ends_of(first)) hull.add(finite(std::exp(end.to_double())));
  } else {
    hull.add_corners(first, second, apply);
  }
  if (!rounds) hull.pad();
  if (name == "sin" || name == "cos") {
    const auto [least, most] = ends_of(first);
    const double peak = name == "sin" ? std::numbers::pi / 2 : 0;
    if (reaches(least.to_double(), most.to_double(), peak)) hull.add(Value(1.0));
    if (reaches(least.to_double(), most.to_double(), peak + std::numbers::pi))
      hull.add(Value(-1.0));
  }
  return hull.value("applies '" + std::string(name) + "' to an uncertain number", first, second,
                    rounds && call.arguments.size() == 1);
}

}  // namespace exadevs::ddml::detail
