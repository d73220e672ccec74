#pragma once

#include <exadevs/uncertainty/detail/crew.hpp>
#include <exadevs/uncertainty/detail/frontier.hpp>

namespace exadevs::detail {

/// What a spawned group says first. It has loaded the model anew, and a file may have changed.
std::string greeting(const ExploreOptions& options);

/// Rank 0's part: keeps the other groups supplied with branches, and works on the rest with its
/// own.
class Dispatcher {
 public:
  /// `problem` is the answer to a spawned group's greeting; an empty answer sends it away.
  Dispatcher(Frontier& frontier, Crew& own, Transport& world, const ExploreOptions& options,
             std::string problem);

  /// Moves the exploration on by a fraction of a millisecond, or by one task if that takes longer.
  void turn();
  /// Waits for the batches that are out, and lets all groups go.
  void dismiss();

  /// How many tasks each group has done, starting with its own.
  std::vector<std::uint64_t> tasks_done() const;
  unsigned spawned() const { return static_cast<unsigned>(links_.size()); }
  std::uint64_t packets() const { return packets_; }

 private:
  struct Group {
    Transport* link;
    Index leader;
    std::deque<Frontier::Batch*> batches = {};
    std::uint64_t tasks = 0;
  };

  std::size_t batch_size(double seconds) const;
  void supply();
  void work();
  /// Returns whether any came.
  bool collect();
  void await();
  void take(Group& group, std::string_view replies);
  void spawn_if_busy();
  std::unique_ptr<Transport> spawn();

  Frontier& frontier_;
  Crew& own_;
  Transport& world_;
  const ExploreOptions& options_;
  std::string problem_;
  /// The job's own in order of rank, then the spawned ones.
  std::vector<Group> groups_;
  std::vector<std::unique_ptr<Transport>> links_;
  /// Those that have room for a batch, once for each.
  std::deque<std::size_t> idle_;
  unsigned may_spawn_;

  double seconds_per_task_ = 1;
  std::uint64_t own_tasks_ = 0;
  std::uint64_t packets_ = 0;
  Writer tasks_;
};

}  // namespace exadevs::detail
