#pragma once

#include <exadevs/mpi/checkpoint.hpp>

#include <functional>

namespace exadevs::detail {

/// From now on SIGUSR1, SIGTERM and a first SIGINT no longer end the process. The result tells of
/// them, and of this process having lived for `max_wall` seconds.
std::function<Interruption()> listen_for_interruption(double max_wall);

}  // namespace exadevs::detail
