#include <exadevs/core/detail/witness.hpp>

#include <algorithm>

namespace exadevs::detail {

void Witness::add(TransitionObserver observer) {
  transition_observers_.push_back(std::move(observer));
  work_.post.is_watched = true;
}

Message Witness::message(const PortInfo& port, const void* value) const {
  return {port.name, {*port.type, value}, {work_.model, envelope_of(value).sender}};
}

/// An observer that throws was most likely running the model's own printing or serialising code.
template <class Observer, class Event>
void Witness::show(const std::vector<Observer>& observers, const Event& event, AtomicId model) {
  try {
    for (const Observer& observer : observers) observer(event);
  } catch (...) {
    work_.blame(model);
  }
}

std::optional<Workspace::Fault> Witness::take_outputs(const Time& time, std::int64_t step) {
  Post& post = work_.post;
  Node& node = post.nodes[outside_node];
  const Index count = std::exchange(node.load, 0);
  post.active.truncate(std::remove(post.active.begin(), post.active.end(), outside_node));
  for (const Link* link : std::span(post.sorted_inbox(node.last_link, count), count)) {
    if (link->port == halt_port)
      return {{envelope_of(link->value).sender, *static_cast<const std::string*>(link->value)}};
    const TopOutput output{time, step, link->port,
                           message(work_.model.interface().outputs[link->port], link->value)};
    work_.witnessed = output.message.sender.id();
    work_.witnessed_port = link->port;
    show(output_observers_, output, output.message.sender.id());
  }
  return std::nullopt;
}

void Witness::run_transitions(const Time& time, std::int64_t step, const Bursts& bursts) {
  using Kind = Transition::Kind;
  Post& post = work_.post;
  std::sort(post.active.begin(), post.active.end(),
            [this](NodeId a, NodeId b) { return pools_.id(a) < pools_.id(b); });
  const auto by_sender = [](const Post::Sent& a, const Post::Sent& b) {
    return a.sender < b.sender;
  };
  if (!std::is_sorted(post.sent.begin(), post.sent.end(), by_sender))
    std::stable_sort(post.sent.begin(), post.sent.end(), by_sender);

  work_.witnessed_port = none;
  auto sent = post.sent.begin();
  for (const NodeId& node : post.active) {
    PoolBase& pool = pools_.of(node);
    const AtomicId id = work_.witnessed = pool.id(node);
    const Member& member = *work_.model.group_of(id).member;
    const auto has_failed = [&] { return work_.fault && work_.fault->model <= id; };
    const auto show_transition = [&](Kind kind) {
      if (has_failed()) return;
      const Transition transition{time,
                                  step,
                                  {work_.model, id},
                                  kind,
                                  outputs_,
                                  inputs_,
                                  {member.atomics->state(), pool.state(node)}};
      show(transition_observers_, transition, id);
      outputs_.clear();
      inputs_.clear();
    };
    for (; sent != post.sent.end() && sent->sender == id; ++sent)
      outputs_.push_back(message(member.interface->outputs[sent->port], sent->value));

    const auto burst = bursts.find(node);
    for (std::int64_t owed = burst == bursts.end() ? 0 : burst->second; owed > 0; --owed) {
      pool.pass_through(node);
      show_transition(Kind::internal);
    }

    const Node before = post.nodes[node];
    for (const Link* link :
         std::span(post.sorted_inbox(before.last_link, before.messages()), before.messages())) {
      inputs_.push_back(message(member.interface->inputs[link->port], link->value));
    }
    pool.transition(&node, &node + 1);
    show_transition(!before.is_imminent()    ? Kind::external
                    : before.messages() == 0 ? Kind::internal
                                             : Kind::confluent);
    if (has_failed()) break;
  }
  post.sent.clear();
}

}  // namespace exadevs::detail
