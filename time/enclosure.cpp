#include <exadevs/time/detail/constants.hpp>
#include <exadevs/time/detail/shared.hpp>
#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/irrational.hpp>

#include <cmath>

namespace exadevs::detail::irrational {
namespace {

constexpr int first_bits = 128;

thread_local const Doubts* latest_doubts = nullptr;

struct Enclosure {
  BigFraction lower;
  BigFraction upper;
};

/// The coefficients are exact, so the width is that of the constants' bounds alone.
Enclosure enclose(const Time& time, int bits) {
  if (time.is_rational()) return {fraction_of(time), fraction_of(time)};
  const Combination& combination = symbolic::combination_of(time);
  auto [lower, common] = fraction_of(combination.constant);
  lower *= BigInteger(1) << bits;
  BigInteger upper = lower;
  for (const Term& term : combination.terms) {
    auto [top, bottom] = fraction_of(term.coefficient);
    if (common % bottom != 0) {
      lower *= bottom;
      upper *= bottom;
      common *= bottom;
    }
    top *= common / bottom;
    const Bounds& bounds = bounds_of(term.symbol, bits);
    lower += top * (top > 0 ? bounds.lower : bounds.upper);
    upper += top * (top > 0 ? bounds.upper : bounds.lower);
  }
  common <<= bits;
  return {{std::move(lower), common}, {std::move(upper), common}};
}

/// `decide(bits)` gives an answer, or nothing if it needs tighter enclosures.
template <class Decide, class Question>
auto tighten(Decide decide, Question question) {
  for (int bits = first_bits; bits <= max_precision_bits; bits *= 2) {
    if (auto answer = decide(bits)) return std::move(*answer);
  }
  throw TimeError("cannot " + question() + " within the precision limit, which is " +
                  std::to_string(max_precision_bits) + " bits or the digits given for a constant");
}

/// Rounding is monotone, so where both ends round alike, so does all between them.
std::optional<double> rounded(const Time& time, int bits) {
  std::atomic<double>& known = Shared::of(TimeAccess::ticks(time))->rounded;
  if (const double value = known.load(std::memory_order_relaxed); !std::isnan(value)) return value;
  const auto [lower, upper] = enclose(time, bits);
  const double value = double_of(lower);
  if (value != double_of(upper) || lower.top.sign() != upper.top.sign()) return std::nullopt;
  known.store(value, std::memory_order_relaxed);
  return value;
}

std::optional<double> cheaply_rounded(const Time& time) {
  return time.is_rational() ? time.to_double() : rounded(time, first_bits);
}

/// The middle of an enclosure is linear in the coefficients, so these signs never contradict.
int guessed_sign(const Time& time) {
  const auto [lower, upper] = enclose(time, max_precision_bits);
  if (const BigInteger middle = lower.top + upper.top; middle != 0) return middle.sign();
  return symbolic::combination_of(time).terms[0].coefficient.is_negative() ? -1 : 1;
}

}  // namespace

double to_double(const Time& a) {
  return tighten([&](int bits) { return rounded(a, bits); },
                 [&] { return "round " + abridged(a); });
}

int compare(const Time& a, const Time& b) {
  const std::optional<double> left = cheaply_rounded(a);
  const std::optional<double> right = cheaply_rounded(b);
  if (left && right && *left != *right) return *left < *right ? -1 : 1;
  if (symbolic::same_form(a, b)) return 0;
  const Time difference = a - b;
  try {
    return tighten(
        [&](int bits) {
          const auto [lower, upper] = enclose(difference, bits);
          return lower.top > 0 || upper.top < 0 ? std::optional(lower.top.sign()) : std::nullopt;
        },
        [&] { return "order " + abridged(a) + " and " + abridged(b); });
  } catch (const TimeError& error) {
    if (latest_doubts == nullptr) throw;
    latest_doubts->hear_(error.what());
    return guessed_sign(difference);
  }
}

Doubts::Doubts(std::function<void(const char*)> hear)
    : hear_(std::move(hear)), outer_(std::exchange(latest_doubts, this)) {}

Doubts::~Doubts() { latest_doubts = outer_; }

Time floor_of_quotient(const Time& a, const Time& b) {
  // Otherwise the quotient is irrational, and some enclosure holds no integer.
  if (const std::optional<Time> exact = quotient(a, b); exact && exact->is_rational())
    return exact->floor();
  return tighten(
      [&](int bits) -> std::optional<Time> {
        const Enclosure top = enclose(a, bits);
        const Enclosure bottom = enclose(b, bits);
        const int sign = bottom.lower.top.sign();
        if (sign == 0 || sign != bottom.upper.top.sign()) return std::nullopt;
        std::optional<BigInteger> common;
        for (const BigFraction* x : {&top.lower, &top.upper}) {
          for (const BigFraction* y : {&bottom.lower, &bottom.upper}) {
            const BigInteger corner =
                floor_of({sign * x->top * y->bottom, sign * x->bottom * y->top});
            if (common && *common != corner) return std::nullopt;
            common = corner;
          }
        }
        return time_of({*common});
      },
      [&] { return "find the floor of " + abridged(a) + (b == 1 ? "" : " over " + abridged(b)); });
}

}  // namespace exadevs::detail::irrational
