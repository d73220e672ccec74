#pragma once

#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/ddml/diagnostic.hpp>

// What the commands do differently for a GPSS program.
namespace exadevs::detail {

/// Throws an InputError that lists the program's errors.
gpss::Loaded load_program(const ModelSource& source);

/// Collective. Also shows the warnings, reads standard input if the program does, and refuses a run
/// that could not end.
ModelEntry load_program_to_run(const RunRequest& request, Job& job);

std::vector<ddml::Diagnostic> check_program(const ModelSource& source,
                                            const std::vector<std::string>& assignments);

}  // namespace exadevs::detail
