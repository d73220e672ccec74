#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/text/error.hpp>

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

// The only file that calls MPI. Errors in MPI are fatal by its default handler.
namespace exadevs::detail {
namespace {

/// Receives are posted ahead, so they have a fixed size, and a longer packet goes in pieces.
constexpr std::size_t piece_size = std::size_t{64} << 10;
constexpr std::size_t posted_receives = 4;
constexpr int last_piece = 0;
constexpr int more_pieces = 1;

int mpi_count(std::size_t bytes) {
  if (bytes > std::numeric_limits<int>::max())
    throw std::length_error("more than 2 GiB in one exchange between ranks");
  return static_cast<int>(bytes);
}

class MpiTransport final : public Transport {
 public:
  MpiTransport(int rank, int ranks, bool owns_mpi)
      : Transport(static_cast<Index>(rank), static_cast<Index>(ranks)), owns_mpi_(owns_mpi) {
    MPI_Comm_dup(MPI_COMM_WORLD, &communicator_);
    for (Slot& slot : receives_) {
      slot.bytes.resize(piece_size);
      post(slot);
    }
  }

  void send(Index to, std::string_view head, std::string_view body) override {
    if (head.size() > piece_size) return send(to, {}, std::string(head).append(body));
    for (bool is_last = false; !is_last; head = {}) {
      const std::string_view part = body.substr(0, piece_size - head.size());
      body.remove_prefix(part.size());
      is_last = body.empty();
      Slot& slot = free_slot();
      slot.bytes.assign(head).append(part);
      MPI_Isend(slot.bytes.data(), mpi_count(slot.bytes.size()), MPI_BYTE, static_cast<int>(to),
                is_last ? last_piece : more_pieces, communicator_, &slot.request);
    }
  }

  std::optional<Packet> poll() override {
    while (true) {
      int arrived = 0;
      MPI_Status status;
      MPI_Test(&oldest_receive().request, &arrived, &status);
      if (arrived == 0) return std::nullopt;
      if (auto packet = accept(status)) return packet;
    }
  }

  Packet wait() override {
    while (true) {
      MPI_Status status;
      MPI_Wait(&oldest_receive().request, &status);
      if (auto packet = accept(status)) return *packet;
    }
  }

  std::vector<std::string> gather(std::string_view bytes) override {
    const int size = mpi_count(bytes.size());
    std::vector<int> sizes(rank() == 0 ? ranks() : 0);
    MPI_Gather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, 0, communicator_);
    std::vector<int> offsets;
    std::size_t total = 0;
    for (const int part : sizes) offsets.push_back(mpi_count(std::exchange(total, total + part)));
    std::string all(total, '\0');
    MPI_Gatherv(bytes.data(), size, MPI_BYTE, all.data(), sizes.data(), offsets.data(), MPI_BYTE, 0,
                communicator_);
    std::vector<std::string> parts;
    for (std::size_t at = 0; at < sizes.size(); ++at)
      parts.push_back(all.substr(offsets[at], sizes[at]));
    return parts;
  }

  std::string broadcast(std::string bytes) override {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, 0, communicator_);
    bytes.resize(size);
    if (size != 0) MPI_Bcast(bytes.data(), mpi_count(size), MPI_BYTE, 0, communicator_);
    return bytes;
  }

  double clock() const override { return MPI_Wtime(); }

  void close() override {
    for (const auto& slot : sends_) MPI_Wait(&slot->request, MPI_STATUS_IGNORE);
    for (Slot& slot : receives_) {
      if (slot.request == MPI_REQUEST_NULL) continue;
      MPI_Cancel(&slot.request);
      MPI_Wait(&slot.request, MPI_STATUS_IGNORE);
    }
    // A launcher kills the job when a rank exits with a failure; rank 0 must have said why by then.
    MPI_Barrier(communicator_);
    MPI_Comm_free(&communicator_);
    if (owns_mpi_) MPI_Finalize();
  }

 private:
  struct Slot {
    MPI_Request request = MPI_REQUEST_NULL;
    std::string bytes;
  };

  void post(Slot& slot) {
    MPI_Irecv(slot.bytes.data(), piece_size, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_,
              &slot.request);
  }

  /// MPI matches receives in the order posted, so taking the oldest keeps each sender's order.
  Slot& oldest_receive() {
    if (lent_ != nullptr) post(*std::exchange(lent_, nullptr));
    return receives_[oldest_];
  }

  std::optional<Packet> accept(MPI_Status& status) {
    lent_ = &receives_[std::exchange(oldest_, (oldest_ + 1) % posted_receives)];
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    const Packet piece{static_cast<Index>(status.MPI_SOURCE),
                       {lent_->bytes.data(), static_cast<std::size_t>(size)}};
    if (status.MPI_TAG == last_piece && !partial_.contains(piece.from)) return piece;
    partial_[piece.from].append(piece.bytes);
    if (status.MPI_TAG == more_pieces) return std::nullopt;
    assembled_ = std::move(partial_.extract(piece.from).mapped());
    return Packet{piece.from, assembled_};
  }

  /// Reuses the oldest send's buffer if that send is over.
  Slot& free_slot() {
    int is_over = 0;
    if (!sends_.empty()) MPI_Test(&sends_.front()->request, &is_over, MPI_STATUS_IGNORE);
    if (is_over == 0) return *sends_.emplace_back(std::make_unique<Slot>());
    sends_.push_back(std::move(sends_.front()));
    sends_.pop_front();
    return *sends_.back();
  }

  bool owns_mpi_;
  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::deque<std::unique_ptr<Slot>> sends_;
  std::array<Slot, posted_receives> receives_;
  std::size_t oldest_ = 0;
  /// The receive whose bytes the caller may still be reading.
  Slot* lent_ = nullptr;
  std::map<Index, std::string> partial_;
  std::string assembled_;
};

bool was_launched() {
#ifdef SMPI_H
  return true;  // SimGrid runs all ranks in one process and sets no variable for them.
#else
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}) {
    if (std::getenv(variable) != nullptr) return true;
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (tasks != nullptr && std::string_view(tasks) != "1") {
    throw InputError(
        "srun started several tasks without MPI, so each would run the whole model; use srun "
        "--mpi=pmix");
  }
  return false;
#endif
}

}  // namespace

std::unique_ptr<Transport> make_mpi_transport() {
  int is_in_use = 0;
  MPI_Initialized(&is_in_use);
  if (is_in_use == 0) {
    if (!was_launched()) return nullptr;
    MPI_Init(nullptr, nullptr);
  }
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return std::make_unique<MpiTransport>(rank, ranks, is_in_use == 0);
}

}  // namespace exadevs::detail
