#include <exadevs/core/detail/stepper.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

constexpr std::int64_t least_default_max_steps = 100'000;

Beat last_beat(const Settings& settings, const FlatModel& model) {
  const std::int64_t per_atomic = settings.semantics == Semantics::classic ? 20 : 2;
  const std::int64_t steps =
      settings.max_steps.value_or(std::max(least_default_max_steps, per_atomic * model.size()));
  return 2 * std::clamp<std::int64_t>(steps, 1, std::numeric_limits<Beat>::max() / 4);
}

}  // namespace

Stepper::Stepper(Workspace& work, const Pools& pools, const Settings& settings)
    : witness(work, pools),
      work_(work),
      pools_(pools),
      semantics_(settings.semantics),
      max_beat_(last_beat(settings, work.model)) {
  work.surroundings.warm_up = settings.warm_up;
  if (semantics_ == Semantics::classic) turns.emplace(work.model);
}

void Stepper::refuse_zero_time_loop() {
  AtomicId first = none;
  for (const NodeId node : work_.post.active) first = std::min(first, pools_.id(node));
  work_.blame(first, zero_time_loop(max_beat_ / 2));
}

void Stepper::give_outputs(const NodeId* first, const NodeId* last) {
  if (semantics_ == Semantics::complete_bags) {
    // These transitions are made on copies, and will be made again.
    auto take_note = std::exchange(work_.surroundings.take_note, nullptr);
    for (; first != last; ++first) {
      if (const std::int64_t following = pools_.of(*first).output_burst(*first, max_beat_ / 2))
        bursts_.emplace(*first, following);
    }
    work_.surroundings.take_note = std::move(take_note);
  }
  while (first != last) first = pools_.of(*first).output(first, last);
}

std::uint64_t Stepper::make_transitions(const Time& time, std::int64_t step) {
  Post& post = work_.post;
  if (post.nodes[outside_node].load != 0) halt = witness.take_outputs(time, step);
  std::uint64_t transitions = post.active.size();
  if (turns) {
    for (const NodeId node : post.active) turns->leave(pools_.id(node));
  }
  if (post.is_watched || keeps_order || !bursts_.empty()) {
    witness.run_transitions(time, step, bursts_);
    for (const auto& [node, following] : bursts_) transitions += following;
    if (!bursts_.empty()) bursts_ = Bursts();
    return transitions;
  }
  const NodeId* const last = post.active.end();
  for (const NodeId* at = post.active.begin(); at != last;)
    at = pools_.of(*at).transition(at, last);
  return transitions;
}

void Stepper::wait_for_turns() {
  for (const NodeId node : work_.post.active) {
    work_.post.nodes[node].load = 0;
    turns->wait(pools_.id(node), node);
  }
  work_.post.active.clear();
}

void Stepper::give_turn(NodeId node) {
  work_.post.nodes[node].load = Node::imminent;
  work_.post.active.push_reserved(node);
}

void Stepper::abandon_instant() {
  Post& post = work_.post;
  for (Buffer<NodeId>* nodes : {&post.active, &work_.next_step}) {
    for (const NodeId node : *nodes) post.nodes[node].load = 0;
    nodes->clear();
  }
  post.end_step();
  if (!bursts_.empty()) bursts_ = Bursts();
  if (turns) turns->clear();
  halt.reset();
  work_.fault.reset();
}

}  // namespace exadevs::detail
