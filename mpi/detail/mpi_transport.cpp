#include <exadevs/mpi/detail/mpi_spawn.hpp>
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

// Only this file and mpi_spawn.cpp call MPI. Errors in MPI are fatal by its default handler.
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

Index rank_in(MPI_Comm communicator) {
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return static_cast<Index>(rank);
}

Index size_of(MPI_Comm communicator) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return static_cast<Index>(size);
}

/// Collective. The ranks that give the same `colour`, in their order.
MPI_Comm part_of(MPI_Comm whole, int colour) {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(whole, colour, 0, &part);
  return part;
}

class MpiTransport : public Transport {
 public:
  /// Takes over `communicator`.
  explicit MpiTransport(MPI_Comm communicator)
      : Transport(rank_in(communicator), size_of(communicator)), communicator_(communicator) {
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

  std::unique_ptr<Transport> split(Index size) override {
    if (size == 1) return make_solo_transport();
    const Index group = rank() / size;
    const bool is_alone = group * size + 1 == ranks();
    MPI_Comm part = part_of(communicator_, is_alone ? MPI_UNDEFINED : static_cast<int>(group));
    if (is_alone) return make_solo_transport();
    return std::make_unique<MpiTransport>(part);
  }

  double clock() const override { return MPI_Wtime(); }

  void close() override {
    for (const auto& slot : sends_) drop_packets_until(slot->request);
    // A launcher kills the job when a rank exits with a failure; rank 0 must have said why by then.
    MPI_Request everyone = MPI_REQUEST_NULL;
    MPI_Ibarrier(communicator_, &everyone);
    drop_packets_until(everyone);
    for (Slot& slot : receives_) {
      if (slot.request == MPI_REQUEST_NULL) continue;
      MPI_Cancel(&slot.request);
      MPI_Wait(&slot.request, MPI_STATUS_IGNORE);
    }
    MPI_Comm_free(&communicator_);
  }

 private:
  struct Slot {
    MPI_Request request = MPI_REQUEST_NULL;
    std::string bytes;
  };

  /// A long send ends only once it is received, so a rank that stopped receiving could block it.
  void drop_packets_until(MPI_Request& request) {
    for (int is_over = 0; is_over == 0; poll()) MPI_Test(&request, &is_over, MPI_STATUS_IGNORE);
  }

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

  MPI_Comm communicator_;
  std::deque<std::unique_ptr<Slot>> sends_;
  std::array<Slot, posted_receives> receives_;
  std::size_t oldest_ = 0;
  /// The receive whose bytes the caller may still be reading.
  Slot* lent_ = nullptr;
  std::map<Index, std::string> partial_;
  std::string assembled_;
};

/// Collective over a spawner and the job that it started. Pairs it with that job's rank 0.
MPI_Comm pair_across(MPI_Comm jobs, bool is_spawned) {
  MPI_Comm all = MPI_COMM_NULL;
  MPI_Intercomm_merge(jobs, is_spawned ? 1 : 0, &all);
  MPI_Comm pair = part_of(all, rank_in(all) < 2 ? 0 : MPI_UNDEFINED);
  MPI_Comm_free(&all);
  return pair;
}

/// The spawner's end of a link.
class ChildLink final : public MpiTransport {
 public:
  explicit ChildLink(MPI_Comm jobs) : MpiTransport(pair_across(jobs, false)), jobs_(jobs) {}

  void close() override {
    MpiTransport::close();
    MPI_Comm_disconnect(&jobs_);
  }

 private:
  MPI_Comm jobs_;
};

/// All the ranks of a job.
class WorldTransport final : public MpiTransport {
 public:
  explicit WorldTransport(bool owns_mpi)
      : MpiTransport(part_of(MPI_COMM_WORLD, 0)), owns_mpi_(owns_mpi), started_(ranks()) {
    // A program that starts MPI itself may have been spawned for purposes of its own.
    if (owns_mpi) jobs_ = spawner();
    if (jobs_ == MPI_COMM_NULL) return;
    MPI_Comm pair = pair_across(jobs_, true);
    if (pair != MPI_COMM_NULL) parent_ = std::make_unique<MpiTransport>(pair);
  }

  std::unique_ptr<Transport> spawn(Index size) override {
    if (rank() != 0 || was_spawned() || size == 0)
      throw std::logic_error("only rank 0 of the first job spawns, and at least one process");
    if (!owns_mpi_) throw std::runtime_error("this program initialises MPI itself");
    MPI_Comm jobs = spawn_copies(size, started_);
    started_ += size;
    return std::make_unique<ChildLink>(jobs);
  }

  bool was_spawned() const override { return jobs_ != MPI_COMM_NULL; }
  Transport* parent() override { return parent_.get(); }

  void close() override {
    MpiTransport::close();
    if (parent_) {
      parent_->send(0, {}, {});
      parent_->close();
    }
    if (was_spawned()) MPI_Comm_disconnect(&jobs_);
    if (owns_mpi_) MPI_Finalize();
  }

 private:
  bool owns_mpi_;
  Index started_;
  /// Joins a spawned job to its spawner.
  MPI_Comm jobs_ = MPI_COMM_NULL;
  std::unique_ptr<Transport> parent_;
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

/// Under the launcher of another MPI, every process starts as a job of its own.
void refuse_foreign_launcher() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* launched = std::getenv(variable);
    if (ranks > 1 || launched == nullptr || std::string_view(launched) == "1") continue;
    MPI_Finalize();
    throw InputError(
        "the launcher belongs to another MPI, so each process would run the whole model; use the "
        "mpirun of the MPI that this program was built with");
  }
}

}  // namespace

std::unique_ptr<Transport> make_mpi_transport() {
  int is_in_use = 0;
  MPI_Initialized(&is_in_use);
  if (is_in_use == 0) {
    if (!was_launched()) return nullptr;
    MPI_Init(nullptr, nullptr);
    refuse_foreign_launcher();
  }
  return std::make_unique<WorldTransport>(is_in_use == 0);
}

}  // namespace exadevs::detail
