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

  /// Seconds on a steady clock.
  virtual double clock() const;

  /// Collective. Releases whatever a destructor could not, as that takes every rank.
  virtual void close() {}

 private:
  Index rank_;
  Index ranks_;
};

/// For a process that runs alone.
std::unique_ptr<Transport> make_solo_transport();
/// Over MPI_COMM_WORLD if a launcher started this process or MPI is in use; else null.
std::unique_ptr<Transport> make_mpi_transport();

}  // namespace exadevs::detail
