#pragma once

#include <exadevs/time/safe_policies.hpp>

#include <vector>

// SafeFloat's operations as compiled at -O3. Each gives the check that failed, or none.
namespace exadevs::optimized {

/// `sign` is one of + - * /.
template <class F>
Check outcome(F a, char sign, F b);

/// Of 0.1 + 0.2, 1 / 3, 1e308 * 10 and 0.5 + 0.25, where the compiler sees the operands and no
/// result is used.
std::vector<Check> folded_outcomes();

/// How many times `step` can be added to `start` before a check fails, up to `limit`.
int exact_steps(double start, double step, int limit);

}  // namespace exadevs::optimized
