#pragma once

#include "support/blueprint.hpp"
#include "support/outcome.hpp"

namespace exadevs::test {

/// Runs a blueprint on a naive DEVS simulator that shares no code with the kernel.
Outcome run_reference(const Blueprint& blueprint);

}  // namespace exadevs::test
