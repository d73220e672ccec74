#include <exadevs/time/detail/irrational.hpp>
#include <exadevs/time/detail/oracle.hpp>
#include <exadevs/time/detail/shared.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/words.hpp>

#include <algorithm>
#include <span>

namespace exadevs::detail {
namespace {

thread_local Oracle* installed_oracle = nullptr;

/// A time as a combination on `scale`, which is its own or that of a richer kind.
struct Parts {
  Parts(const Time& time, std::int64_t scale) : constant(&time) {
    if (TimeAccess::scale(time) != scale) return;
    const Combination& combination = symbolic::combination_of(time);
    constant = &combination.constant;
    terms = {combination.terms.data(), combination.terms.size()};
  }

  const Time* constant;
  std::span<const Term> terms;
};

bool are_certain(const Time& a, const Time& b) {
  return !TimeAccess::is_uncertain(a) && !TimeAccess::is_uncertain(b);
}

Time require_form(std::optional<Time> result, const Time& a, const char* operation, const Time& b) {
  if (result) return std::move(*result);
  refuse_operation(a, operation, b,
                   "an exact time is a rational combination of constants and square roots, and the "
                   "result has no such form within the limits");
}

Time combine(const Time& a, const Time& b, bool subtracts) {
  const std::int64_t scale = std::min(TimeAccess::scale(a), TimeAccess::scale(b));
  const Parts left(a, scale);
  const Parts right(b, scale);
  Combination sum{subtracts ? *left.constant - *right.constant : *left.constant + *right.constant,
                  {}};
  auto own = left.terms.begin();
  for (const auto& [symbol, coefficient] : right.terms) {
    for (; own != left.terms.end() && own->symbol < symbol; ++own) sum.terms.push_back(*own);
    Time total = subtracts ? -coefficient : coefficient;
    if (own != left.terms.end() && own->symbol == symbol) total += own++->coefficient;
    if (!total.is_zero()) sum.terms.push_back({symbol, TimeAccess::lowest_terms(total)});
  }
  sum.terms.insert(sum.terms.end(), own, left.terms.end());
  return symbolic::make(std::move(sum), scale);
}

Time times_rational(const Time& time, const Time& factor) {
  if (factor.is_zero()) return {};
  Combination product = symbolic::combination_of(time);
  product.constant *= factor;
  for (Term& term : product.terms)
    term.coefficient = TimeAccess::lowest_terms(term.coefficient * factor);
  return symbolic::make(std::move(product), TimeAccess::scale(time));
}

/// An operation that is monotone in each operand takes its extremes at the corners.
template <class Operation>
Time enclose_by_corners(std::string_view name, const Time& a, const Time& b, Operation operation) {
  Oracle& oracle = Oracle::current();
  const Interval left = oracle.range(a);
  const Interval right = oracle.range(b);
  Interval image{operation(left.lower, right.lower)};
  image.include({operation(left.lower, right.upper)});
  image.include({operation(left.upper, right.lower)});
  image.include({operation(left.upper, right.upper)});
  return oracle.enclose(name, {a, b}, image);
}

/// The time's value if its branch leaves it only one, and otherwise the time.
Time settled(const Time& time) {
  if (!TimeAccess::is_uncertain(time)) return time;
  const Interval range = Oracle::current().range(time);
  return range.is_point() ? range.lower : time;
}

}  // namespace

Oracle& Oracle::current() {
  if (installed_oracle == nullptr)
    throw TimeError("an uncertain time means nothing outside the exploration that it comes from");
  return *installed_oracle;
}

Oracle* Oracle::install(Oracle* oracle) { return std::exchange(installed_oracle, oracle); }

namespace symbolic {

Time make(Combination combination, std::int64_t scale) {
  if (combination.terms.empty()) return std::move(combination.constant);
  return TimeAccess::adopt({(new SharedValue(std::move(combination)))->handle(), scale});
}

const Combination& combination_of(const Time& time) {
  return SharedValue<Combination>::at(TimeAccess::ticks(time));
}

bool same_form(const Time& a, const Time& b) {
  const std::int64_t scale = std::min(TimeAccess::scale(a), TimeAccess::scale(b));
  if (!is_symbolic(scale)) return a == b;
  const Parts left(a, scale);
  const Parts right(b, scale);
  const auto same_term = [](const Term& x, const Term& y) {
    return x.symbol == y.symbol && x.coefficient == y.coefficient;
  };
  return std::ranges::equal(left.terms, right.terms, same_term) &&
         same_form(*left.constant, *right.constant);
}

Time add(const Time& a, const Time& b) { return combine(a, b, false); }

Time subtract(const Time& a, const Time& b) { return combine(a, b, true); }

Time multiply(const Time& a, const Time& b) {
  if (!is_symbolic(TimeAccess::scale(a))) return times_rational(b, a);
  if (!is_symbolic(TimeAccess::scale(b))) return times_rational(a, b);
  if (are_certain(a, b)) return require_form(irrational::product(a, b), a, " * ", b);
  const Time left = settled(a);
  const Time right = settled(b);
  if (!same_form(left, a) || !same_form(right, b)) return left * right;
  return enclose_by_corners("multiplies an uncertain number by one that is not a known fraction", a,
                            b, std::multiplies<>());
}

Time divide(const Time& a, const Time& b) {
  if (!is_symbolic(TimeAccess::scale(b))) return times_rational(a, 1 / b);
  if (are_certain(a, b)) return require_form(irrational::quotient(a, b), a, " / ", b);
  if (const Time divisor = settled(b); !same_form(divisor, b)) return a / divisor;
  constexpr std::string_view name = "divides by a number that is not a known fraction";
  const Interval range = Oracle::current().range(b);
  if (range.lower <= 0 && range.upper >= 0) {
    return a / Oracle::current().value(b, "divides by an uncertain number that may come near zero");
  }
  return enclose_by_corners(name, a, b, std::divides<>());
}

Time floor(const Time& a) {
  return TimeAccess::is_uncertain(a) ? Oracle::current().floor(a)
                                     : irrational::floor_of_quotient(a, 1);
}

Time floor_of_quotient(const Time& a, const Time& b) {
  return are_certain(a, b) ? irrational::floor_of_quotient(a, b) : (a / b).floor();
}

std::optional<std::int64_t> to_integer(const Time& a) {
  if (!TimeAccess::is_uncertain(a)) return std::nullopt;
  const Time whole = floor(a);
  if (whole != a) return std::nullopt;
  return (TimeAccess::is_uncertain(whole) ? Oracle::current().pick(whole) : whole).to_integer();
}

double to_double(const Time& a) {
  if (!TimeAccess::is_uncertain(a)) return irrational::to_double(a);
  return Oracle::current()
      .value(a, "makes a floating-point number of an uncertain one")
      .to_double();
}

std::string to_string(const Time& a) {
  return TimeAccess::is_uncertain(a) ? Oracle::current().text(a) : irrational::to_string(a);
}

int compare(const Time& a, const Time& b) {
  if (a.is_infinite() || b.is_infinite()) return a.is_infinite() ? 1 : -1;
  if (are_certain(a, b)) return irrational::compare(a, b);
  const Time difference = a - b;
  if (TimeAccess::is_uncertain(difference)) return Oracle::current().sign(difference);
  return difference.is_negative() ? -1 : difference.is_zero() ? 0 : 1;
}

bool equal(const Time& a, const Time& b) {
  return are_certain(a, b) ? same_form(a, b) : compare(a, b) == 0;
}

bool less(const Time& a, const Time& b) {
  if (a.is_infinite() || b.is_infinite()) return b.is_infinite();
  if (are_certain(a, b)) return irrational::compare(a, b) < 0;
  const Time difference = a - b;
  return TimeAccess::is_uncertain(difference) ? Oracle::current().is_negative(difference)
                                              : difference.is_negative();
}

std::string store(const Time& uncertain) {
  Oracle::current().note_saved(uncertain);
  const Combination& combination = combination_of(uncertain);
  std::string text = stored_mark + combination.constant.to_string() + ';';
  for (const auto& [symbol, coefficient] : combination.terms)
    text += std::to_string(symbol) + ';' + coefficient.to_string() + ';';
  return text;
}

Time load(std::string_view stored) {
  stored.remove_prefix(1);
  const auto field = [&stored] {
    const std::string_view text = stored.substr(0, stored.find(';'));
    stored.remove_prefix(std::min(text.size() + 1, stored.size()));
    return text;
  };
  Combination combination{TimeAccess::from_text(field()), {}};
  while (!stored.empty())
    combination.terms.push_back(
        {std::stoull(std::string(field())), TimeAccess::from_text(field())});
  return make(std::move(combination), uncertain_scale);
}

}  // namespace symbolic
}  // namespace exadevs::detail
