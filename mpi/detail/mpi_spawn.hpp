#pragma once

#include <exadevs/mpi/detail/transport.hpp>

#include <mpi.h>

namespace exadevs::detail {

/// Starts `size` copies of this process, and returns the intercommunicator to them. `started`
/// counts every process that the launcher has started so far. Throws as Transport::spawn() says.
MPI_Comm spawn_copies(Index size, Index started);

/// The intercommunicator to the process that spawned this one, or MPI_COMM_NULL.
MPI_Comm spawner();

}  // namespace exadevs::detail
