#pragma once

#include <exadevs/uncertainty/detail/branch.hpp>
#include <exadevs/uncertainty/detail/problem.hpp>
#include <exadevs/uncertainty/detail/stage.hpp>

namespace exadevs::detail {

/// A time at which something is due on a branch, and which may be the next.
struct Candidate {
  Time time;
  Interval range;
  Due due = {};
  /// It is an event whose twin, the candidate before it, must happen no later.
  bool follows_twin = false;
};

/// Leaves out whatever is due after some other candidate on every input of the branch.
std::vector<Candidate> candidates_of(const Branch& branch, const Problem& problem);

Collision collision_among(const std::vector<Candidate>& candidates);

}  // namespace exadevs::detail
