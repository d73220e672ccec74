#pragma once

#include <exadevs/mpi/detail/channels.hpp>
#include <exadevs/mpi/detail/journal.hpp>
#include <exadevs/mpi/detail/pace.hpp>
#include <exadevs/mpi/detail/reduction.hpp>
#include <exadevs/mpi/run.hpp>

#include <deque>

namespace exadevs::detail {

/// Why the ranks are to come to rest, in order of urgency.
enum class Pause : std::uint8_t { none, interval, max_wall, signal };

/// What all ranks learn from a round.
template <class T>
struct Tally {
  /// The earliest beat that any rank has scheduled.
  Stamp<T> next;
  /// Every rank has finished all beats before this.
  Stamp<T> floor;
  /// Batches of messages that were in flight across the round. If none, `next` is the true next.
  std::int64_t in_flight = 0;
  std::int64_t record_packets = 0;
  std::uint64_t transitions = 0;
  std::optional<Failure<T>> failure;
  std::vector<Turns::Change> turn_changes;
  Pause pause = Pause::none;

  void merge(const Tally& other);
};

/// Drives one rank's kernel to the end of the run; docs/architecture.md gives the argument.
///
/// A rank runs as far as its neighbours' promises allow. Beside that, the ranks join in rounds,
/// which jump over stalls, release records, spread failures and find the end.
template <class T>
class Protocol {
 public:
  Protocol(Kernel<T>& kernel, const Share& share, Transport& transport, Journal& journal,
           const RunOptions& options);

  /// Runs to the end, or to a pause with no message in flight, after which it can be called again.
  /// Returns the last round's tally, which is the same on every rank; at the end it has no pause.
  Tally<T> run();
  /// Collective, after the last run().
  void close();

  std::uint64_t rounds() const { return rounds_; }
  double seconds_waited() const { return seconds_waited_; }

 private:
  /// How much this rank had produced for others when its clock stood at `stamp`.
  struct Mark {
    Stamp<T> stamp;
    std::uint64_t bytes;
  };

  std::size_t work();
  void listen();
  void idle();
  void keep_pace();
  void handle(const Transport::Packet& packet);
  void join_round();
  bool conclude(Tally<T>& tally);
  Pause wish_to_pause() const;
  void release_records(const Tally<T>& tally);
  std::uint64_t bytes_produced() const { return channels_.bytes_sent() + journal_.bytes_made(); }
  bool is_too_far_ahead() const { return bytes_produced() - bytes_settled_ > max_bytes_ahead_; }
  template <class Task>
  void guarded(Task task);

  Kernel<T>& kernel_;
  Transport& transport_;
  Journal& journal_;
  const RunOptions& options_;
  Channels<T> channels_;
  Reduction<Tally<T>> reduction_;
  /// The first beat that is not to be run: after --until, or after the earliest known failure.
  Stamp<T> stop_;
  /// Under classic semantics the ranks go a step at a time: the end of the current one.
  Stamp<T> gate_;
  /// In real time: the first beat that the wall clock has not reached.
  Stamp<T> due_;
  std::optional<Pace> pace_;
  Pause pause_ = Pause::none;
  double started_ = 0;

  std::size_t budget_;
  int paced_slices_ = 1;
  int eager_rounds_ = 1;
  double clock_ = 0;
  double last_work_ = 0;
  double last_round_ = 0;
  double seconds_waited_ = 0;
  std::uint64_t rounds_ = 0;

  std::deque<Mark> marks_;
  std::uint64_t bytes_settled_ = 0;
  std::uint64_t max_bytes_ahead_;
};

}  // namespace exadevs::detail
