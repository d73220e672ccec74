#include "safe_float_optimized.hpp"

#include <exadevs/time/safe_float.hpp>

namespace exadevs::optimized {
namespace {

template <class Action>
Check failure_of(Action action) {
  try {
    action();
  } catch (const SafeFloatError& error) {
    return error.check();
  }
  return Check::none;
}

}  // namespace

template <class F>
Check outcome(F a, char sign, F b) {
  const SafeFloat<F, Check::all& ~Check::subnormal> x = a;
  return failure_of([&] {
    sign == '+' ? x + b : sign == '-' ? x - b : sign == '*' ? x* b : x / b;
  });
}

template Check outcome(float, char, float);
template Check outcome(double, char, double);
template Check outcome(long double, char, long double);

std::vector<Check> folded_outcomes() {
  using Safe = SafeFloat<double>;
  return {failure_of([] { Safe(0.1) + 0.2; }), failure_of([] { Safe(1) / 3; }),
          failure_of([] { Safe(1e308) * 10; }), failure_of([] { Safe(0.5) + 0.25; })};
}

int exact_steps(double start, double step, int limit) {
  int steps = 0;
  failure_of([&] {
    for (SafeFloat<double> sum = start; steps < limit; ++steps) sum += step;
  });
  return steps;
}

}  // namespace exadevs::optimized
