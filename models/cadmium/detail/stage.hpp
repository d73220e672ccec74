#pragma once

#include <exadevs/core/detail/kernel.hpp>

#include "clock.hpp"

namespace exadevs::compat {

/// What a kernel carries along a wire: a whole bag, in the sender's port or from another rank.
struct Bag {
  const PortInterface* port = nullptr;
  std::string* bytes = nullptr;
};

/// Is told which model runs, if the models are not all on one rank.
class Usher {
 public:
  virtual ~Usher() = default;
  virtual void enter() = 0;
  virtual void leave(const detail::Stamp<Time>& stamp, AtomicId id) = 0;
};

/// A kernel that runs this rank's part of a cast. Within a beat, models are called in Cadmium's
/// order, so those that share a random generator draw the same numbers.
class Stage {
 public:
  /// The cast is wired.
  Stage(Cast& cast, Clock& clock);
  ~Stage();

  const detail::FlatModel& flat_model() const { return model_; }

  /// Makes the kernel, in which each model resumes its schedule.
  void open(const detail::Placement& placement, Index rank);
  const detail::Share& share() const { return *share_; }
  detail::Kernel<Time>& kernel() { return *kernel_; }
  const detail::Kernel<Time>& kernel() const { return *kernel_; }
  /// Has the messages in the top model's inputs delivered in the next step.
  void feed_inputs();

  cadmium::Logger* logger = nullptr;
  Usher* usher = nullptr;
  /// What the model that stopped the kernel threw.
  std::exception_ptr thrown;

 private:
  class Members;
  class Pool;

  /// The kernel's view of an actor.
  struct Seat {
    AtomicId id;
    Index route;
  };

  std::shared_ptr<const detail::Network> describe_network();
  void schedule(detail::NodeId node, const Actor& actor);
  void prefetch_after(std::size_t turn) const;
  template <class Task>
  void in_order(const detail::NodeId* first, const detail::NodeId* last, Task task);
  void give_outputs(const detail::NodeId* first, const detail::NodeId* last);
  void make_transitions(const detail::NodeId* first, const detail::NodeId* last);
  void make_transition(detail::NodeId node, Actor& actor);

  Cast& cast_;
  Clock& clock_;
  detail::FlatModel model_;
  std::optional<detail::Placement> placement_;
  std::optional<detail::Share> share_;
  detail::TimedWorkspace<Time>* work_ = nullptr;
  /// By node.
  std::vector<Seat> seats_;
  /// The nodes of a beat, each below its id.
  std::vector<std::uint64_t> turns_;
  std::vector<PortInterface*> to_clear_;
  std::optional<detail::Kernel<Time>> kernel_;
};

}  // namespace exadevs::compat
