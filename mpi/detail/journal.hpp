#pragma once

#include <exadevs/core/detail/stamp.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/mpi/recorder.hpp>

#include <array>
#include <deque>
#include <map>
#include <vector>

namespace exadevs::detail {

/// Takes the recorders' records to rank 0, and releases them there in canonical order once no
/// rank can make an earlier one.
class Journal {
 public:
  Journal(Transport& transport, std::vector<Recorder*> recorders)
      : transport_(transport), recorders_(std::move(recorders)) {}

  bool is_used() const { return !recorders_.empty(); }
  bool watches_transitions() const;
  bool watches_outputs() const;
  void add(const Note& note);
  void add(const Transition& transition);
  void add(const TopOutput& output);

  /// The size of all records that this rank has made.
  std::uint64_t bytes_made() const { return bytes_made_; }
  /// Sends what is new, as part of the given round. Returns whether that took a packet.
  bool hand_in(std::uint64_t round);

  // Rank 0 only.
  void receive(Index from, Reader body);
  /// Whether the round's packets have all come. Asked until it is true, and then no more.
  bool has_all(std::uint64_t round, std::int64_t packets);
  void release_before(const Stamp<Time>& floor);
  /// The records that still wait for slower ranks.
  void save(Writer& out) const;
  void restore(Reader in);

 private:
  struct Record {
    Stamp<Time> stamp;
    /// Within a step: outputs by port and sender, then transitions by model.
    std::uint64_t position;
    Index recorder;
    std::string bytes;
  };

  template <class Event>
  void record(const Event& event, std::uint64_t position);
  void keep(Index origin, std::vector<Record>& records);

  Transport& transport_;
  std::vector<Recorder*> recorders_;
  std::vector<Record> fresh_;
  /// Notes come in the order that the kernel finds quickest.
  bool has_fresh_notes_ = false;
  std::uint64_t bytes_made_ = 0;

  /// Each rank's records, which it made in order.
  std::map<Index, std::deque<Record>> waiting_;
  /// By the round's parity: a rank can be one round ahead.
  std::array<std::int64_t, 2> packets_{};
};

}  // namespace exadevs::detail
