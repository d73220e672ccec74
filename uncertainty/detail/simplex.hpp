#pragma once

#include <exadevs/uncertainty/detail/bound.hpp>

#include <vector>

namespace exadevs::detail {

/// The coefficients times the variables stay within the bound.
struct Inequality {
  std::vector<Time> coefficients;
  Bound bound;
};

/// The exact least upper bound of `objective` times the variables; strict if no point reaches it.
/// Some point must satisfy all `rows`, of which row 2k bounds variable k, and row 2k + 1 its
/// negative.
Bound maximise(const std::vector<Time>& objective, const std::vector<Inequality>& rows);

}  // namespace exadevs::detail
