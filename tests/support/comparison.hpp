#pragma once

#include "support/blueprint.hpp"
#include "support/outcome.hpp"

namespace exadevs::test {

/// Observing changes the kernel's path through a step, so each level is a case of its own.
enum class Watch { nothing, outputs, everything };

/// What a run that is watched in this way shows of `outcome`.
Outcome seen(Outcome outcome, Watch watch);

/// The blueprint's semantics, `until` and fed inputs.
RunOptions options_of(const Blueprint& blueprint, const std::string& partition = "auto");

/// Collective. Rank 0 gets the outcome and the summary; watching everything includes the digest.
std::pair<Outcome, Summary> run_watched(Job& job, const std::function<Model()>& build,
                                        RunOptions options, Watch watch);

/// A partition file that scatters runs of the blueprint's atomics over some of the ranks.
std::string random_partition(const Blueprint& blueprint, unsigned ranks, std::uint64_t seed);

/// How many seeds a property test tries: `usual`, times $EXADEVS_TEST_EFFORT if that is set.
std::uint64_t seeds(std::uint64_t usual);

}  // namespace exadevs::test
