#pragma once

#include <exadevs/core/detail/pools.hpp>
#include <exadevs/core/events.hpp>

#include <unordered_map>
#include <vector>

namespace exadevs::detail {

/// Under complete bags: how many internal transitions each node owes before its last of the step.
using Bursts = std::unordered_map<NodeId, std::int64_t>;

/// Shows a step to the observers, in canonical order.
class Witness {
 public:
  Witness(Workspace& work, const Pools& pools) : work_(work), pools_(pools) {}

  void add(TransitionObserver observer);
  void add(OutputObserver observer) { output_observers_.push_back(std::move(observer)); }

  /// Empties the inbox of the outside: shows the outputs, and returns the first halt.
  std::optional<Workspace::Fault> take_outputs(const Time& time, std::int64_t step);

  /// Makes the active nodes' transitions one by one, in order of id.
  void run_transitions(const Time& time, std::int64_t step, const Bursts& bursts);

 private:
  Message message(const PortInfo& port, const void* value) const;
  template <class Observer, class Event>
  void show(const std::vector<Observer>& observers, const Event& event, AtomicId model);

  Workspace& work_;
  const Pools& pools_;
  std::vector<TransitionObserver> transition_observers_;
  std::vector<OutputObserver> output_observers_;
  std::vector<Message> outputs_;
  std::vector<Message> inputs_;
};

}  // namespace exadevs::detail
