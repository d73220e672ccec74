#include <exadevs/time/detail/constants.hpp>

#include <algorithm>
#include <numeric>

namespace exadevs::detail::irrational {
namespace {

/// These keep every product and quotient quick.
constexpr std::size_t max_pairs_of_terms = 4096;
constexpr int max_conjugations = 4;

/// With the rational part as a multiple of the root of 1.
std::vector<Term> all_terms(const Time& time) {
  const Combination& combination = symbolic::combination_of(time);
  std::vector<Term> terms(combination.terms.begin(), combination.terms.end());
  if (!combination.constant.is_zero()) terms.push_back({1, combination.constant});
  return terms;
}

/// a / b, if that is rational. Both are irrational.
std::optional<Time> rational_ratio(const Time& a, const Time& b) {
  const Time ratio = symbolic::combination_of(a).terms[0].coefficient /
                     symbolic::combination_of(b).terms[0].coefficient;
  return b * ratio == a ? std::optional(ratio) : std::nullopt;
}

/// Negates the roots that have some factor, chosen to be either in each radicand or prime to it.
/// The product with the original is then free of that factor.
std::optional<Time> conjugate(const Time& time) {
  Combination combination = symbolic::combination_of(time);
  if (!is_root(combination.terms.back().symbol)) return std::nullopt;
  Symbol factor = combination.terms[0].symbol;
  for (const Term& term : combination.terms) {
    if (const Symbol common = std::gcd(factor, term.symbol); common != 1) factor = common;
  }
  for (Term& term : combination.terms) {
    if (term.symbol % factor == 0) term.coefficient = -term.coefficient;
  }
  return symbolic::make(std::move(combination), irrational_scale);
}

}  // namespace

std::optional<Time> product(const Time& a, const Time& b) {
  if (a.is_rational() || b.is_rational()) return a * b;
  const std::vector<Term> left = all_terms(a);
  const std::vector<Term> right = all_terms(b);
  if (left.size() * right.size() > max_pairs_of_terms) return std::nullopt;
  Time sum;
  for (const Term& x : left) {
    Time row;
    for (const Term& y : right) {
      if (!is_root(x.symbol) || !is_root(y.symbol)) return std::nullopt;
      const Symbol common = std::gcd(x.symbol, y.symbol);
      const Uint128 radicand = Uint128{x.symbol / common} * (y.symbol / common);
      if (radicand >= pi_symbol) return std::nullopt;
      const Time coefficient = x.coefficient * y.coefficient * common;
      row += radicand == 1 ? coefficient : coefficient * constant(static_cast<Symbol>(radicand));
    }
    sum += row;
  }
  return sum;
}

std::optional<Time> quotient(const Time& a, const Time& b) {
  if (b.is_rational()) return a / b;
  if (a.is_zero()) return a;
  if (std::optional<Time> ratio = a.is_rational() ? std::nullopt : rational_ratio(a, b))
    return ratio;
  std::optional<Time> top = a;
  std::optional<Time> bottom = b;
  for (int round = 0; round < max_conjugations; ++round) {
    const std::optional<Time> factor = conjugate(*bottom);
    if (!factor) break;
    top = product(*top, *factor);
    bottom = product(*bottom, *factor);
    if (!top || !bottom) break;
    if (bottom->is_rational()) return *top / *bottom;
  }
  return std::nullopt;
}

std::string to_string(const Time& a) {
  const Combination& combination = symbolic::combination_of(a);
  std::string text = combination.constant.is_zero() ? "" : combination.constant.to_string();
  for (const Term& term : combination.terms) {
    const auto [top, bottom] = fraction_of(term.coefficient);
    text += top < 0 ? "-" : text.empty() ? "" : "+";
    if (const BigInteger size = abs(top); size != 1) text += size.str() + '*';
    text += name_of(term.symbol);
    if (bottom != 1) text += '/' + bottom.str();
  }
  return text;
}

}  // namespace exadevs::detail::irrational
