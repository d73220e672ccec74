#pragma once

#include <string>

// A Cadmium program knows nothing of ranks, so all but rank 0 end as soon as they are of no use:
// before main() if the program shares data between its models, and else in its first simulate().
namespace exadevs::compat::launch {

/// False in a process whose logs are rank 0's to write.
bool is_first_rank();
/// Whether other ranks are still running the program.
bool has_company();
/// Whether the user vouches that the models share nothing.
bool is_trusted();

/// Only rank 0 returns. It says why it goes on alone, if there is a `reason`.
void part_company(const std::string& reason = {});

}  // namespace exadevs::compat::launch
