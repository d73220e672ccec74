#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/detail/event_list.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/stamp.hpp>

#include <optional>
#include <string>

namespace exadevs {
class Results;
}

namespace exadevs::detail {

class FlatModel;

/// The part of the kernel's state that pools work on, less what depends on the time type.
struct Workspace {
  struct Fault {
    AtomicId model;
    std::string cause;
  };

  Workspace(const Share& share, const Routes& routes, Courier& courier, std::uint64_t run_seed);

  /// Records the exception being handled. Of a beat's faults the lowest id's is kept, so the beat
  /// must go on after one: which is met first depends on the partition.
  void blame(AtomicId model) noexcept;
  void blame(AtomicId model, std::string cause);

  Post post;
  /// The nodes that are imminent in the next step of this instant.
  Buffer<NodeId> next_step;
  const FlatModel& model;
  std::uint64_t seed;
  Surroundings surroundings;
  std::optional<Fault> fault;
  /// The model that a witness is showing or running, and its port if that is an output of the top.
  AtomicId witnessed = none;
  Index witnessed_port = none;
};

template <class T>
class TimedWorkspace : public Workspace {
 public:
  TimedWorkspace(const Share& share, const Routes& routes, Courier& courier,
                 std::uint64_t run_seed);

  Stamp<T> now{T{}, construction_beat};
  /// Apart, so that only the exposed nodes hold back what this rank promises to others.
  EventList<T> interior;
  EventList<T> exposed;
};

/// Atomic models of one type, on consecutive nodes.
class PoolBase {
 public:
  virtual ~PoolBase() = default;

  virtual void attach(Workspace& workspace, Range nodes, bool exposed) = 0;
  /// Initialises and schedules every model.
  virtual void start() = 0;

  /// These two take nodes from the list for as long as they are this pool's, and return the rest.
  virtual const NodeId* output(const NodeId* first, const NodeId* last) = 0;
  virtual const NodeId* transition(const NodeId* first, const NodeId* last) = 0;

  /// Complete bags: gives the outputs of a node's state and of the zero-time states that follow it,
  /// which it finds on a copy. Returns how many follow; more than `limit` is a fault.
  virtual std::int64_t output_burst(NodeId node, std::int64_t limit) = 0;
  /// An internal transition into one of those states.
  virtual void pass_through(NodeId node) = 0;

  virtual void prefetch(NodeId node) const = 0;
  virtual AtomicId id(NodeId node) const = 0;
  virtual const void* state(NodeId node) const = 0;
  virtual void report(Results& results) const = 0;
  /// A model's state, its place in its random stream and the time of its last transition.
  virtual void save(NodeId node, Writer& out) const = 0;
  virtual void load(NodeId node, Reader& in) = 0;
};

[[noreturn]] void refuse_time_advance(const std::string& advance);
/// The cause for a model that passes the limit of steps in one instant.
std::string zero_time_loop(std::int64_t limit);

}  // namespace exadevs::detail
