#pragma once

#include <exadevs/core/detail/headings.hpp>
#include <exadevs/core/detail/parcels.hpp>
#include <exadevs/core/detail/routes.hpp>
#include <exadevs/core/detail/share.hpp>
#include <exadevs/core/detail/stepper.hpp>
#include <exadevs/core/detail/workspace.hpp>
#include <exadevs/core/events.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/settings.hpp>

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

namespace exadevs::detail {

template <class T>
class Snapshot;

/// Why a run cannot go on. Of two, the earlier is the one that a single rank would meet.
template <class T>
struct Failure {
  Stamp<T> stamp;
  AtomicId model = 0;
  std::string message;

  friend bool operator<(const Failure& a, const Failure& b) {
    return a.stamp == b.stamp ? a.model < b.model : a.stamp < b.stamp;
  }
};

/// Simulates one rank's share of a model. It knows no protocol: its driver says how far it is
/// safe to go and moves the outboxes. A whole model is the share of a rank with no neighbours.
template <class T>
class Kernel final : private Courier {
 public:
  /// Builds and initialises the atomics; a fault in that is reported by failure().
  Kernel(const Share& share, const Settings& settings);
  ~Kernel() override;

  /// Runs the beats before `limit`, or fewer once `budget` is spent. Returns what was spent:
  /// one for each beat, output and transition.
  std::size_t advance(const Stamp<T>& limit, std::size_t budget);

  /// The last beat that was run.
  const Stamp<T>& now() const { return work_.now; }
  /// The next beat with something to do; never, if there is none or the run has ended.
  Stamp<T> next();
  /// No exposed atomic gives output before this, unless another rank sends it something.
  Stamp<T> next_exposed();

  /// Schedules an input of the top model. Every rank must be given the same ones.
  void feed(const T& time, Index port, const ValueView& value);

  /// The messages for each rank, and the ranks that have any. The driver empties both.
  Writer& outbox(Index rank) { return outboxes_[rank].bytes; }
  std::vector<Index>& addressees() { return addressees_; }
  /// Takes the contents of another rank's outbox.
  void receive(Index origin, Reader messages);

  /// Under classic semantics on several ranks, the driver shares the changes in turns() among them
  /// and then calls grant() with the next beat of the whole run. Null if there is no such need.
  Turns* turns() {
    return stepper_.turns && share_.placement().ranks() > 1 ? &*stepper_.turns : nullptr;
  }
  void grant(const Stamp<T>& next);

  void observe(TransitionObserver observer) {
    stepper_.witness.add(std::move(observer));
    is_careful_ = true;
  }
  void observe(OutputObserver observer) { stepper_.witness.add(std::move(observer)); }
  /// There is one such observer, and it sees a step's notes in any order of model.
  void observe(NoteObserver observer) {
    work_.surroundings.take_note = [this, observer = std::move(observer)](const Identity& model,
                                                                          std::string_view bytes) {
      observer({TimeTraits<T>::to_exact(now().time), now().beat / 2, model, bytes});
    };
  }

  /// Fails at the current stamp for a reason that is no model's fault.
  void abandon(std::string message);
  const std::optional<Failure<T>>& failure() const { return failure_; }
  /// Who halted the run, and why.
  const std::optional<Workspace::Fault>& halt() const { return stepper_.halt; }
  void resume_halted(const Workspace::Fault& halt) {
    stepper_.halt = halt;
    has_ended_ = true;
  }
  ValueView state(AtomicId id) const { return pools_.state(id); }
  /// Returns the first model whose report threw.
  std::optional<Workspace::Fault> report(Results& results);

  /// Transitions so far, and messages sent to other ranks.
  std::uint64_t transitions() const { return transitions_; }
  std::uint64_t shipped() const { return shipped_; }

 private:
  template <class>
  friend class Snapshot;

  /// What holding or receiving a fan's messages takes.
  struct Carriage {
    T delay;
    typename Parcels<T>::Line* line;
    typename Parcels<T>::Depot* depot;
  };
  struct Outbox {
    Writer bytes;
    Headings<T> headings;
  };
  struct Fed {
    Index port;
    std::shared_ptr<void> value;
  };

  EventList<T>& events_of(NodeId node) {
    return node < share_.exposed_nodes().first ? work_.interior : work_.exposed;
  }
  bool has_appointments() const { return !inputs_.empty() || !wakes_.empty(); }
  Stamp<T> next_appointment() const;
  Key horizon(Key limit) const;
  bool open_by_keys(Key horizon);
  bool open_next_beat(const Stamp<T>& limit);
  std::size_t output_beat();
  std::size_t transition_beat();
  void prefetch_for_next_parcel();
  void careful_outputs();

  void send_inputs();

  void careful_transitions();
  Stamp<T> next_turn() const;
  bool open_turn(const Stamp<T>& limit);
  void fail();

  Stamp<T> arrival(Carriage& carriage, const void* own_delay);
  void hold(Index fan, void* value, const void* delay, bool may_move) override;
  void ship(Index fan, const void* value, const void* delay, Index rank) override;

  const Share& share_;
  const FlatModel& model_;
  Routes routes_;
  Parcels<T> parcels_;
  std::vector<Carriage> carriages_;
  std::multimap<T, Fed> inputs_;
  /// Nodes that a checkpoint caught in mid-instant, and those of them whose output was sent
  /// already.
  std::multimap<Stamp<T>, NodeId> wakes_;
  std::set<NodeId> muted_;
  /// The key of now().
  Key now_key_ = 0;
  bool has_exposed_;
  /// Whether the model is too large for the cache.
  bool prefetches_;
  bool has_ended_ = false;
  std::uint64_t transitions_ = 0;
  std::uint64_t shipped_ = 0;

  std::vector<Outbox> outboxes_;
  std::vector<Index> addressees_;
  std::optional<Failure<T>> failure_;
  TimedWorkspace<T> work_;
  Pools pools_;
  Stepper stepper_;

  /// Whether beats take the slower path that other semantics and observers need.
  bool is_careful_;
  /// The last output beat that SELECT gave to an atomic, and its node until that has run here.
  Stamp<T> turn_;
  std::optional<NodeId> chosen_;
};

}  // namespace exadevs::detail
