#include <exadevs/mpi/run.hpp>

#include "workshop.hpp"

#include <iostream>

int main() {
  exadevs::Job job;
  const auto summary =
      exadevs::run(job, [] { return workshop(1, 2); }, {.until = 60, .partition = "round-robin"});
  if (summary) {
    std::cout << summary->ranks.size() << " ranks, " << summary->transitions << " transitions, "
              << summary->remote_messages << " messages\n";
  }
  job.finish();
}
