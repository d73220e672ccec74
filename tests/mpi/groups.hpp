#pragma once

#include <exadevs/mpi/detail/transport.hpp>

#include "support/comparison.hpp"
#include "support/reference.hpp"

#include <gtest/gtest.h>

namespace exadevs::test {

/// Collective. Each group runs another model, while a packet of the whole job is in flight.
inline void expect_independent_groups(Job& job, unsigned size) {
  detail::Transport& whole = job.transport();
  Job group(whole.split(size));
  const unsigned first = job.rank() / size * size;
  EXPECT_EQ(group.rank(), job.rank() - first);
  EXPECT_EQ(group.ranks(), std::min(size, job.ranks() - first));
  EXPECT_EQ(group.transport().broadcast(std::to_string(job.rank())), std::to_string(first));

  if (job.ranks() > 1) whole.send((job.rank() + 1) % job.ranks(), "to ", "the next");
  const Blueprint blueprint = random_blueprint(first);
  const auto model = [&] { return build(blueprint); };
  const Watch watch = Watch::everything;
  const Outcome outcome =
      run_watched(group, model, options_of(blueprint, "round-robin"), watch).first;
  if (group.rank() == 0) EXPECT_EQ(difference(seen(run_reference(blueprint), watch), outcome), "");
  if (job.ranks() > 1) EXPECT_EQ(whole.wait().bytes, "to the next");
  group.finish();
  job.together([] {});
}

}  // namespace exadevs::test
