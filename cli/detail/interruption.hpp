#pragma once

#include <exadevs/mpi/checkpoint.hpp>

#include <functional>

namespace exadevs::detail {

/// From now on SIGUSR1, SIGTERM and a first SIGINT no longer end the process. The result tells of
/// them, and of this process having lived for `max_wall` seconds.
std::function<Interruption()> listen_for_interruption(double max_wall);

/// For a run that saves nothing, so that Ctrl-C still leaves whole files. It listens only from when
/// it is first asked: until then there is nothing to lose, and reading or building may take long.
Interruption poll_ctrl_c();

}  // namespace exadevs::detail
