#pragma once

#include <exadevs/core/detail/ids.hpp>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::detail {

/// Moves bytes between the ranks of a run. Packets from one rank to another keep their order;
/// nothing else may be assumed about when they arrive.
class Transport {
 public:
  /// Valid until the next poll() or wait().
  struct Packet {
    Index from;
    std::string_view bytes;
  };

  Transport(Index rank, Index ranks) : rank_(rank), ranks_(ranks) {}
  virtual ~Transport() = default;

  Index rank() const { return rank_; }
  Index ranks() const { return ranks_; }

  /// Sends `head` and `body` as one packet, without waiting for the receiver.
  virtual void send(Index to, std::string_view head, std::string_view body) = 0;
  virtual std::optional<Packet> poll() = 0;
  virtual Packet wait() = 0;

  /// Collective. Rank 0 gets every rank's bytes; the others get nothing.
  virtual std::vector<std::string> gather(std::string_view bytes) = 0;
  /// Collective. Every rank gets rank 0's bytes.
  virtual std::string broadcast(std::string bytes) = 0;

  /// Collective. The ranks form groups of `size` consecutive ranks, of which the last may be
  /// smaller, and each gets its own. `size` is at least 1. A group of one is a solo transport.
  /// A group must be closed before this transport is.
  virtual std::unique_ptr<Transport> split(Index size) = 0;

  /// For rank 0 of a job that was not itself spawned; the other ranks take no part. Starts `size`
  /// processes of this program, with the same arguments and working folder, as a job of their own.
  /// Returns a link of two ranks: the caller is 0, and the new job's rank 0 is 1. Closing the link
  /// waits until every rank of the new job has come to Job::finish(), and must precede our own.
  ///
  /// Throws std::runtime_error with a remedy, and leaves the job unharmed, unless all this holds:
  /// - Open MPI's mpirun started the job. That may be within a SLURM allocation, but not by srun.
  /// - TCP is on and has an interface, as shared memory does not join two jobs. Both are so by
  ///   default, except that a machine with no network needs `--mca btl_tcp_if_include lo`.
  /// - `size` slots are free, or mpirun may oversubscribe. A slot is used only once.
  /// - The program's file and the working folder are still there.
  ///
  /// A call takes some tenths of a second. The new processes are bound to no core, have no standard
  /// input, and need the program and its files at the same paths on their host. If one exits with a
  /// status other than 0, mpirun ends all the jobs.
  virtual std::unique_ptr<Transport> spawn(Index size);
  /// True on every rank of a job that spawn() started.
  virtual bool was_spawned() const { return false; }
  /// On rank 0 of such a job, its end of the link; elsewhere null. close() closes it after an empty
  /// packet, so that the spawner does not wait for a job that has failed.
  virtual Transport* parent() { return nullptr; }

  /// Seconds on a steady clock.
  virtual double clock() const;

  /// Collective. Releases whatever a destructor could not, as that takes every rank. Packets
  /// that were never received are dropped.
  virtual void close() {}

 private:
  Index rank_;
  Index ranks_;
};

inline constexpr const char* spawn_needs_mpirun =
    "only a job that mpirun started can add processes";

/// For a process that runs alone.
std::unique_ptr<Transport> make_solo_transport();
/// Over MPI_COMM_WORLD if a launcher started this process or MPI is in use; else null.
std::unique_ptr<Transport> make_mpi_transport();

}  // namespace exadevs::detail
