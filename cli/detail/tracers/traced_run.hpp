#pragma once

#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/requests.hpp>

namespace exadevs::detail {

/// The files that a run writes, after that of --weights, which none of them may be either.
NamedFiles files_of(const RunRequest& request);

using Runner =
    std::function<std::optional<Summary>(Job&, const std::function<Model()>&, const RunOptions&)>;

/// Collective. Lets `runner` run the model with the request's trace and tracers, whose figures join
/// the results. They and the blocks write their files only if `writes_files`.
std::optional<Summary> run_traced(const RunRequest& request, Job& job,
                                  const std::function<Model()>& build, RunOptions options,
                                  const Runner& runner, bool writes_files = true);

}  // namespace exadevs::detail
