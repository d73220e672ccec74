#pragma once

#include <exadevs/core/detail/parcels.hpp>
#include <exadevs/core/detail/stepper.hpp>
#include <exadevs/core/inputs.hpp>
#include <exadevs/uncertainty/detail/arbiter.hpp>
#include <exadevs/uncertainty/detail/branch.hpp>
#include <exadevs/uncertainty/detail/moment.hpp>
#include <exadevs/uncertainty/detail/problem.hpp>

namespace exadevs::detail {

/// What happens at one time.
struct Due {
  std::vector<AtomicId> atomics;
  /// Positions in Branch::parcels, in ascending order.
  std::vector<Index> parcels;
  /// In the order in which they were given.
  std::vector<Index> events;
};

/// What an instant came to. If it stopped, it has only the outputs of the steps before.
struct Scene {
  /// A step, a port or a sender, and so on: sorting by it gives the order of a lone rank.
  using Order = std::array<std::uint64_t, 4>;

  std::optional<Stop> stop;
  std::optional<Workspace::Fault> halt;
  std::vector<Moment::Input> inputs;
  std::vector<std::pair<Order, Moment::Output>> outputs;
  std::vector<std::pair<Order, SavedParcel>> parcels;
  /// In ascending order of id, and each one's text.
  std::vector<SavedAtomic> atomics;
  std::vector<std::pair<AtomicId, std::string>> states;
};

/// Runs single instants of any branch, with the model partitioned over a group of ranks.
///
/// It has the kernel's pools, routes and steps, but no event list, as times that are uncertain have
/// no one order. The ranks go in lock-step, and all get the same scene. An atomic model is loaded
/// from the branch when it first takes part, so nothing has to be undone afterwards.
class Stage final : private Courier {
 public:
  /// Collective. Builds and initialises the atomics.
  Stage(const Model& model, const Problem& problem, const ExploreOptions& options, Job& group,
        Arbiter& arbiter);

  const FlatModel& model() const { return model_; }
  const std::string& path(AtomicId id);

  /// The initial states, on a stage of one rank that has run nothing.
  Scene& start();
  /// Collective. The scene is valid until the next call.
  Scene& run(const Branch& branch, const Time& now, const Due& due);

  /// Exchanges among the ranks since the last call.
  std::uint64_t take_rounds() { return std::exchange(rounds_, 0); }

 private:
  enum class Phase : Index { loading, outputs, inputs, transitions, saving };
  struct News;
  enum class Course { goes_on, over, stopped };

  void begin();
  void enter(Phase phase, AtomicId model) { position_ = {static_cast<Index>(phase), none, model}; }
  template <class Task>
  void guarded(Phase phase, AtomicId model, Task task);
  bool owns(AtomicId id) const { return placement_.run_of(id).rank == share_.rank(); }
  bool is_for_this_rank(const SavedParcel& parcel) const;

  void load_active(const Branch& branch);
  void give_outputs(const Branch& branch, const Due& due);
  void send_event(Index number);
  void accept(Index fan, Envelope envelope, std::string_view bytes);
  void make_transitions(const Branch& branch);
  void show_output(const TopOutput& output);
  void save_atomics();

  void note_fault();
  Course exchange();
  void gather_scene();

  void hold(Index fan, void* value, const void* delay, bool may_move) override;
  void ship(Index fan, const void* value, const void* delay, Index rank) override;
  void keep_for_later(Index fan, const void* value, const void* delay);
  const ValueType& type_of(Index fan) const {
    return *model_.bundles[model_.fans[fan].bundle].type;
  }

  const Problem& problem_;
  const ExploreOptions& options_;
  Transport& transport_;
  Arbiter& arbiter_;
  FlatModel model_;
  Placement placement_;
  Share share_;
  Routes routes_;
  TimedWorkspace<Time> work_;
  Pools pools_;
  Stepper stepper_;
  Inputs inputs_;
  /// What this step is to deliver, in one line.
  Parcels<Time> arrivals_;

  Scene scene_;
  BeatPosition position_ = {};
  std::int64_t step_ = 0;
  /// Numbers a sender's messages; for the top model's inputs, it is the event's row.
  std::uint64_t sequence_ = 0;
  std::pair<const void*, Index> last_kept_;
  std::vector<NodeId> loaded_;
  std::vector<bool> is_loaded_;
  std::vector<Time> saved_;
  Writer bytes_ = problem_.unknowns.writer();
  std::vector<Writer> outboxes_;
  /// How many of the arbiter's enclosed unknowns the other ranks know of.
  std::size_t enclosed_shared_ = 0;
  std::uint64_t rounds_ = 0;
  std::unordered_map<AtomicId, std::string> paths_;
};

}  // namespace exadevs::detail
