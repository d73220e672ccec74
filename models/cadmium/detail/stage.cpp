#include "stage.hpp"

#include <bit>
#include <map>

namespace exadevs::compat {
namespace {

using detail::NodeId;

constexpr std::size_t least_prefetched = 16;

constexpr detail::ValueType describe_bag() {
  detail::ValueType type{.id = &typeid(Bag), .size = sizeof(Bag), .alignment = alignof(Bag)};
  type.copy = [](void* raw, const void* value) {
    const auto& bag = *static_cast<const Bag*>(value);
    new (raw) Bag{bag.port, bag.bytes == nullptr ? nullptr : new std::string(*bag.bytes)};
  };
  type.move = [](void* raw, void* value) {
    new (raw) Bag(std::exchange(*static_cast<Bag*>(value), {}));
  };
  type.destroy = [](void* value) { delete static_cast<Bag*>(value)->bytes; };
  type.encode = [](detail::Writer& out, const void* value) {
    std::string bytes;
    Access::put(*static_cast<const Bag*>(value)->port, bytes);
    out.put_text(bytes);
  };
  type.decode = [](void* raw, detail::Reader& in) {
    new (raw) Bag{nullptr, new std::string(in.get_text())};
  };
  return type;
}

constexpr detail::ValueType bag_type = describe_bag();
constexpr detail::ValueType actor_type{.id = &typeid(Actor)};

/// An atomic's inputs, to the kernel, are its wires: bags are sorted by input, which gives
/// Cadmium's order. Atomics share an interface where they can, so it may have more.
std::shared_ptr<const detail::Interface> interface_of(std::size_t inputs, std::size_t outputs) {
  auto interface = std::make_shared<detail::Interface>();
  for (std::size_t port = 0; port < inputs; ++port)
    interface->inputs.push_back({std::to_string(port), &bag_type});
  for (std::size_t port = 0; port < outputs; ++port)
    interface->outputs.push_back({std::to_string(port), &bag_type});
  return interface;
}

detail::End end_at(AtomicId member, Index port, bool is_output) {
  return {{.member = member}, port, is_output};
}

}  // namespace

/// Whichever pool a beat's first node is in hands the stage the whole beat.
class Stage::Pool final : public detail::PoolBase {
 public:
  explicit Pool(Stage& stage) : stage_(stage) {}

  void attach(detail::Workspace& workspace, Range nodes, bool /*exposed*/) override {
    stage_.work_ = &static_cast<detail::TimedWorkspace<Time>&>(workspace);
    nodes_ = {nodes.first, nodes.first};
  }
  void seat(const Seat& seat) { stage_.seats_[nodes_.last++] = seat; }
  void start() override {
    for (NodeId node = nodes_.first; node != nodes_.last; ++node)
      stage_.schedule(node, stage_.cast_.actors[id(node)]);
  }

  const NodeId* output(const NodeId* first, const NodeId* last) override {
    stage_.give_outputs(first, last);
    return last;
  }
  const NodeId* transition(const NodeId* first, const NodeId* last) override {
    stage_.make_transitions(first, last);
    return last;
  }

  void prefetch(NodeId /*node*/) const override {}
  AtomicId id(NodeId node) const override { return stage_.seats_[node].id; }
  const void* state(NodeId node) const override { return &stage_.cast_.actors[id(node)]; }
  void report(Results& /*results*/) const override {}

  std::int64_t output_burst(NodeId /*node*/, std::int64_t /*limit*/) override { refuse_copy(); }
  void pass_through(NodeId /*node*/) override { refuse_copy(); }
  void save(NodeId /*node*/, detail::Writer& /*out*/) const override { refuse_copy(); }
  void load(NodeId /*node*/, detail::Reader& /*in*/) override { refuse_copy(); }

 private:
  [[noreturn]] static void refuse_copy() {
    throw std::logic_error("a Cadmium model cannot be copied or saved");
  }

  Stage& stage_;
  Range nodes_;
};

class Stage::Members final : public detail::Atomics {
 public:
  explicit Members(Stage& stage) : Atomics(actor_type, typeid(Time)), stage_(stage) {}

  std::unique_ptr<detail::PoolBase> make_pool() const override {
    return std::make_unique<Pool>(stage_);
  }
  void append(detail::PoolBase& pool, const Batch& batch, Index& element) const override {
    for (; element != batch.last_element; ++element)
      static_cast<Pool&>(pool).seat({batch.first_id + element, batch.route});
  }

 private:
  Stage& stage_;
};

Stage::Stage(Cast& cast, Clock& clock) : cast_(cast), clock_(clock), model_(describe_network()) {}

Stage::~Stage() = default;

std::shared_ptr<const detail::Network> Stage::describe_network() {
  auto network = std::make_shared<detail::Network>();
  network->interface = interface_of(cast_.top->getInPorts().size(), 0);
  network->members.reserve(cast_.actors.size());
  network->couplings.reserve(cast_.wires.size());
  const auto members = std::make_shared<Members>(*this);
  std::map<std::pair<std::size_t, std::size_t>, std::shared_ptr<const detail::Interface>>
      interfaces;
  for (AtomicId id = 0; id < cast_.actors.size(); ++id) {
    const Actor& actor = cast_.actors[id];
    const std::size_t inputs = std::bit_ceil(actor.wires.size());
    const std::size_t outputs = actor.outputs.size();
    auto& interface = interfaces[{inputs, outputs}];
    if (!interface) interface = interface_of(inputs, outputs);
    network->members.push_back(
        {.name = std::to_string(actor.log_id), .interface = interface, .atomics = members});
    for (Index input = 0; input < actor.wires.size(); ++input) {
      const Wire& wire = cast_.wires[actor.wires.first + input];
      network->couplings.push_back({end_at(wire.sender, wire.output, wire.sender != none),
                                    end_at(id, input, false), detail::Pattern::all, Time()});
    }
  }
  return network;
}

void Stage::open(const detail::Placement& placement, Index rank) {
  share_.emplace(model_, placement_.emplace(placement), rank);
  seats_.resize(share_->node_count());
  // Cadmium sets no limit to the steps of an instant.
  kernel_.emplace(*share_, Settings{.max_steps = std::numeric_limits<std::int64_t>::max()});
}

void Stage::feed_inputs() {
  const auto& ports = cast_.top->getInPorts();
  for (Index port = 0; port < ports.size(); ++port) {
    const Bag bag{ports[port].get()};
    if (!bag.port->empty()) kernel_->feed(kernel_->next().time, port, {bag_type, &bag});
  }
}

void Stage::schedule(NodeId node, const Actor& actor) {
  detail::Node& entry = work_->post.nodes[node];
  entry.load = 0;
  if (actor.next.is_infinite()) {
    entry.timer = detail::Node::no_timer;
  } else if (actor.next == work_->now.time) {
    entry.load = detail::Node::imminent;
    entry.timer = detail::Node::no_timer;
    work_->next_step.push_reserved(node);
  } else {
    (node < share_->exposed_nodes().first ? work_->interior : work_->exposed)
        .schedule(node, actor.next);
  }
}

/// A model, its ports and its actor lie far apart, and waiting for them is most of a large run.
void Stage::prefetch_after(std::size_t turn) const {
  const auto actor_at = [&](std::size_t ahead) -> const Actor& {
    return cast_.actors[turns_[std::min(turn + ahead, turns_.size() - 1)] >> 32];
  };
  const auto prefetch = [](const void* object, std::size_t first, std::size_t last) {
    __builtin_prefetch(static_cast<const char*>(object) + first);
    __builtin_prefetch(static_cast<const char*>(object) + last);
  };
  prefetch(&actor_at(12), 0, sizeof(Actor) - 1);

  const Actor& far = actor_at(8);
  prefetch(far.model.get(), 0, sizeof(AtomicInterface));
  __builtin_prefetch(reinterpret_cast<const char*>(far.model.get()) + sizeof(AtomicInterface) + 64);
  __builtin_prefetch(cast_.wires.data() + far.wires.first);
  __builtin_prefetch(cast_.outputs.data() + far.outputs.first);

  const auto for_first_ports = [this](const Actor& actor, auto visit) {
    if (!actor.wires.empty()) visit(cast_.wires[actor.wires.first].to);
    if (!actor.outputs.empty()) visit(cast_.outputs[actor.outputs.first]);
  };
  for_first_ports(actor_at(5), [&](const PortInterface* port) {
    prefetch(port, 0, sizeof(PortInterface) + 2 * sizeof(void*));
  });
  // The bag is a port's first member of its own, and begins with the address of its messages.
  for_first_ports(actor_at(2), [](const PortInterface* port) {
    const void* messages = nullptr;
    std::memcpy(&messages, static_cast<const void*>(port + 1), sizeof messages);
    __builtin_prefetch(messages);
  });
}

template <class Task>
void Stage::in_order(const NodeId* first, const NodeId* last, Task task) {
  turns_.clear();
  for (; first != last; ++first) turns_.push_back(std::uint64_t{seats_[*first].id} << 32 | *first);
  if (!std::ranges::is_sorted(turns_)) std::ranges::sort(turns_);
  for (const std::uint64_t& turn : turns_) {
    if (turns_.size() > least_prefetched) prefetch_after(&turn - turns_.data());
    const auto id = static_cast<AtomicId>(turn >> 32);
    if (usher != nullptr) usher->enter();
    try {
      task(static_cast<NodeId>(turn), cast_.actors[id]);
    } catch (...) {
      thrown = std::current_exception();
      work_->blame(id);
    }
    if (usher != nullptr) usher->leave(work_->now, id);
    if (thrown) return;
  }
}

void Stage::give_outputs(const NodeId* first, const NodeId* last) {
  clock_.set(work_->now.time);
  if (logger != nullptr) logger->logTime(clock_.shown());
  in_order(first, last, [this](NodeId node, Actor& actor) {
    actor.model->output();
    work_->post.begin_output(seats_[node].id, seats_[node].route, node);
    for (Index number = 0; number < actor.outputs.size(); ++number) {
      const PortInterface* const port = cast_.outputs[actor.outputs.first + number];
      if (!port->empty()) work_->post.send<Bag>(number, none, Bag{port});
    }
  });
}

void Stage::make_transitions(const NodeId* first, const NodeId* last) {
  clock_.set(work_->now.time);
  in_order(first, last, [this](NodeId node, Actor& actor) { make_transition(node, actor); });
  // Receivers read from the senders' ports, so no sooner.
  for (PortInterface* port : to_clear_) port->clear();
  to_clear_.clear();
  if (logger != nullptr) Access::flush(*logger);
}

void Stage::make_transition(NodeId node, Actor& actor) {
  detail::Node& entry = work_->post.nodes[node];
  const bool is_imminent = entry.is_imminent();
  std::optional<double> elapsed;
  const Index count = entry.messages();
  const std::span inbox(count == 0 ? nullptr : work_->post.sorted_inbox(entry.last_link, count),
                        count);
  if (inbox.empty()) {
    actor.model->internalTransition();
  } else {
    for (const detail::Link* link : inbox) {
      PortInterface& port = *cast_.wires[actor.wires.first + link->port].to;
      const auto& bag = *static_cast<const Bag*>(link->value);
      bag.port != nullptr ? Access::append(port, *bag.port) : Access::take(port, *bag.bytes);
    }
    if (is_imminent) {
      // The model's own number, so that `sigma - e` is zero.
      actor.model->confluentTransition(std::max(actor.advance, 0.0));
    } else {
      // Nor may that be negative while the event is still to come.
      elapsed = std::min(clock_.elapsed_since(actor.last), std::max(actor.advance, 0.0));
      actor.model->externalTransition(*elapsed);
    }
  }
  if (logger != nullptr) logger->logModel(clock_.shown(), actor.log_id, actor.model, is_imminent);
  if (clock_.reschedule(actor, elapsed)) {
    schedule(node, actor);
  } else {
    entry.load = 0;
  }

  PortInterface* cleared = nullptr;
  for (const detail::Link* link : inbox) {
    PortInterface* const port = cast_.wires[actor.wires.first + link->port].to;
    if (std::exchange(cleared, port) != port) port->clear();
  }
  // What a transition adds to an output is never sent.
  for (PortInterface* port :
       std::span(cast_.outputs).subspan(actor.outputs.first, actor.outputs.size()))
    is_imminent ? to_clear_.push_back(port) : port->clear();
}

}  // namespace exadevs::compat
