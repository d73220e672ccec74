#pragma once

#include <exadevs/core/detail/turns.hpp>
#include <exadevs/core/detail/witness.hpp>
#include <exadevs/core/settings.hpp>

#include <optional>

namespace exadevs::detail {

/// Runs the two beats of a step in the careful way that observers and the other semantics need.
/// It knows nothing of time: its driver has made the nodes active.
class Stepper {
 public:
  Stepper(Workspace& work, const Pools& pools, const Settings& settings);

  /// An instant that still has outputs to give at this beat is a zero-time loop.
  Beat max_beat() const { return max_beat_; }
  void refuse_zero_time_loop();

  void give_outputs(const NodeId* first, const NodeId* last);
  /// Shows the top model's outputs, and returns how many transitions the active nodes then made.
  std::uint64_t make_transitions(const Time& time, std::int64_t step);

  /// Classic semantics: the active nodes wait for SELECT instead, which lets one of them go.
  void wait_for_turns();
  void give_turn(NodeId node);

  /// Forgets all that is under way, so that another instant can begin.
  void abandon_instant();

  Witness witness;
  std::optional<Turns> turns;
  /// Who halted the run, and why.
  std::optional<Workspace::Fault> halt;
  /// Whether transitions must be made in order of id even if nobody watches them.
  bool keeps_order = false;

 private:
  Workspace& work_;
  const Pools& pools_;
  Semantics semantics_;
  Beat max_beat_;
  Bursts bursts_;
};

}  // namespace exadevs::detail
