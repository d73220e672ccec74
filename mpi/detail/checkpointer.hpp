#pragma once

#include <exadevs/core/detail/kernel.hpp>
#include <exadevs/mpi/detail/checkpoint_folder.hpp>
#include <exadevs/mpi/detail/journal.hpp>
#include <exadevs/mpi/run.hpp>

#include <map>
#include <optional>
#include <vector>

namespace exadevs::detail {

/// What a run has done, over all ranks and all of its parts.
struct History {
  Time last_step;
  std::uint64_t transitions = 0;
  std::uint64_t remote_messages = 0;
  std::uint64_t digest = 0;
  std::optional<Workspace::Fault> halt;

  void merge(const History& other);
};

/// All of a checkpoint but the ranks' shards. Its fields are part of checkpoint format 1.
struct SavedRun {
  struct Shard {
    Checksum checksum;
    /// Spans the ids in it, so that a rank reads only the shards that may hold its own.
    Range atomics;
  };

  std::map<std::string, std::string> identity;
  std::vector<Shard> shards;
  /// The earliest beat still to run, and the last beat that the foremost rank ran.
  Stamp<Time> floor;
  Stamp<Time> latest;
  /// A hash of the input events up to `latest`.
  std::uint64_t inputs = 0;
  History history;
  bool has_digest = false;
  double run_seconds = 0;
  /// Outputs and halts in flight.
  std::string common_messages;
  /// What each recorder saved, by name, and the records that it has not been given yet.
  std::map<std::string, std::string> recorders;
  std::string records;
};

/// Saves and restores one run, as its options ask.
template <class T>
class Checkpointer {
 public:
  /// Collective. Refuses, before anything is built, what could not be saved or resumed.
  Checkpointer(Job& job, const FlatModel& model, const RunOptions& options);

  /// The checkpoint that the run resumes from, if it does.
  const std::optional<SavedRun>& earlier() const { return earlier_; }

  /// Notes an input event, and says whether it is still to be fed.
  bool admits_input(const Time& time, Index port, const ValueView& value);
  /// After all inputs. Does nothing for a fresh run.
  void restore(Kernel<T>& kernel, const Share& share, Journal& journal);
  /// Rank 0. Opens the recorder, or has it carry on.
  void open(Recorder& recorder) const;

  /// Collective. `own` is what this rank has done since the run began or resumed.
  void save(Kernel<T>& kernel, const Share& share, Journal& journal, const Stamp<T>& floor,
            const History& own, double seconds);

 private:
  void check_folder();
  void check_earlier() const;
  std::uint64_t inputs_until(const Time& time) const;
  void commit(std::uint64_t generation, SavedRun& saved, const std::vector<std::string>& reports,
              Journal& journal);

  Job& job_;
  const RunOptions& options_;
  std::map<std::string, std::string> identity_;
  std::optional<SavedRun> earlier_;
  std::uint64_t earlier_generation_ = 0;
  /// A hash of each time's input events, in their order.
  std::map<Time, std::uint64_t> inputs_;
};

}  // namespace exadevs::detail
