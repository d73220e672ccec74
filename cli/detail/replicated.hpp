#pragma once

#include <exadevs/cli/detail/requests.hpp>

#include <string>

namespace exadevs::detail {

/// Collective. Carries out --replications, and returns the summary. The recorders see the first.
std::string run_replications(const RunRequest& request, const std::string& model, Job& job,
                             const std::function<Model()>& build, const RunOptions& options);

}  // namespace exadevs::detail
