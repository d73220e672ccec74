#pragma once

#include <exadevs/cli/detail/requests.hpp>

namespace exadevs::detail {

/// Throws InputError if the run would write to a file that it reads, or twice to one file, under
/// whatever names.
void refuse_overwriting(const RunRequest& request);

}  // namespace exadevs::detail
