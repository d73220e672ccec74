#pragma once

#include <exadevs/cli/detail/sweep/folder.hpp>
#include <exadevs/cli/detail/sweep/slurm.hpp>
#include <exadevs/core/catalog.hpp>

namespace exadevs {
class Job;
}

namespace exadevs::detail::sweep {

/// A request that has been checked, with nothing yet written or launched.
struct Plan {
  /// As it would be in an empty folder.
  Manifest manifest;
  Launch launch;
};

/// Throws InputError for all that can be found wrong without running.
Plan make_plan(const SweepRequest& request, const Catalog& catalog, Job& job);

/// Adds what is new in `wanted` to the folder's manifest, and returns where all its runs are in it.
/// Throws InputError if the folder is of a different sweep.
std::vector<std::size_t> merge(const Manifest& wanted, const Folder& folder, Manifest& stored);

}  // namespace exadevs::detail::sweep
