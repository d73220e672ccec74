// SimGrid 3.32 keeps each receive that MPI_Test has completed on a list that it then walks at every
// call, so a run's cost grows with the square of its packets. Here a posted receive is only noted,
// and becomes a blocking one once a probe has seen its message.

#include <mpi.h>

#include <map>
#include <memory>

extern "C" int smpi_usleep(unsigned microseconds);

namespace {

struct Receive {
  void* buffer;
  int count;
  MPI_Datatype type;
  int source;
  int tag;
  MPI_Comm communicator;
  bool is_cancelled = false;
};

std::map<MPI_Request, std::unique_ptr<Receive>> posted;

Receive* receive_of(MPI_Request request) {
  const auto found = posted.find(request);
  return found == posted.end() ? nullptr : found->second.get();
}

}  // namespace

int MPI_Irecv(void* buffer, int count, MPI_Datatype type, int source, int tag,
              MPI_Comm communicator, MPI_Request* request) {
  auto receive = std::make_unique<Receive>(Receive{buffer, count, type, source, tag, communicator});
  *request = reinterpret_cast<MPI_Request>(receive.get());
  posted.emplace(*request, std::move(receive));
  return MPI_SUCCESS;
}

int MPI_Cancel(MPI_Request* request) {
  Receive* const receive = receive_of(*request);
  if (receive == nullptr) return PMPI_Cancel(request);
  receive->is_cancelled = true;
  return MPI_SUCCESS;
}

int MPI_Wait(MPI_Request* request, MPI_Status* status) {
  if (receive_of(*request) == nullptr) return PMPI_Wait(request, status);
  const Receive receive = *posted.extract(*request).mapped();
  *request = MPI_REQUEST_NULL;
  if (receive.is_cancelled) return MPI_SUCCESS;
  return PMPI_Recv(receive.buffer, receive.count, receive.type, receive.source, receive.tag,
                   receive.communicator, status);
}

int MPI_Test(MPI_Request* request, int* is_over, MPI_Status* status) {
  const Receive* const receive = receive_of(*request);
  if (receive == nullptr) return PMPI_Test(request, is_over, status);
  PMPI_Iprobe(receive->source, receive->tag, receive->communicator, is_over, MPI_STATUS_IGNORE);
  // Simulated time must pass, or a rank that polls would hold up the world.
  return *is_over != 0 ? MPI_Wait(request, status) : smpi_usleep(1);
}
