#include <exadevs/core/detail/snapshot.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/core/detail/value_type_of.hpp>
#include <exadevs/core/error.hpp>

#include <fmt/core.h>

#include <algorithm>

// What is written here is part of checkpoint format 1; docs/checkpoints.md describes it.
namespace exadevs::detail {
namespace {

constexpr std::size_t drained_size = std::size_t{1} << 20;

enum class Item : std::uint8_t { atomic, message };

enum class Schedule : std::uint8_t {
  passive,
  /// Gives its output at the stamp.
  due,
  /// The same, but that output has been sent already.
  sent,
  /// Imminent, and waiting for SELECT.
  waiting,
};

/// One port of consecutive atomics, or of the outside.
struct Receivers {
  AtomicId first;
  Index count;
  Index port;
};

}  // namespace

void require_savable(const FlatModel& model, std::string_view user) {
  const auto refuse = [&](AtomicId id, const std::string& what, const ValueType& type) {
    throw ModelError(fmt::format(
        "{}, before time 0: {} needs its {}, but {} cannot be serialised and loaded. {}",
        FlatModel::describe(model.path(id)), user, what, type.name(), serialization_advice));
  };
  const auto check = [&](AtomicId id, const char* kind, const std::vector<PortInfo>& ports) {
    for (const PortInfo& port : ports) {
      if (port.type->decode == nullptr)
        refuse(id, fmt::format("{} '{}'", kind, port.name), *port.type);
    }
  };
  for (const Group& group : model.groups) {
    if (group.atomics.empty()) continue;
    const ValueType& state = group.member->atomics->state();
    if (state.encode == nullptr) refuse(group.atomics.first, "state", state);
    check(group.atomics.first, "input", group.member->interface->inputs);
  }
  check(outside, "output", model.interface().outputs);
}

template <class T>
void Snapshot<T>::save(const T& latest, const Drain& drain, Writer& common) {
  common_ = &common;
  const Drain when_full = [&drain](Writer& bytes) {
    if (bytes.size() >= drained_size) drain(bytes);
  };
  save_atomics(when_full);
  save_messages(latest, when_full);
  drain(own_);
}

template <class T>
void Snapshot<T>::save_atomics(const Drain& drain) {
  std::map<NodeId, Stamp<T>> wakes;
  for (const auto& [stamp, node] : kernel_.wakes_) wakes.emplace(node, stamp);
  const Stamp<T>& now = work_.now;

  for (NodeId node = outside_node + 1; node < share_.node_count(); ++node) {
    const PoolBase& pool = kernel_.pools_.of(node);
    const AtomicId id = pool.id(node);
    Schedule schedule = Schedule::due;
    Stamp<T> stamp;
    if (work_.post.nodes[node].is_imminent()) {
      schedule = is_output_beat(now.beat) ? Schedule::sent : Schedule::due;
      stamp = {now.time, output_beat_after(now.beat - 1)};
    } else if (const auto wake = wakes.find(node); wake != wakes.end()) {
      schedule = kernel_.muted_.contains(node) ? Schedule::sent : Schedule::due;
      stamp = wake->second;
    } else if (work_.post.nodes[node].timer != Node::no_timer) {
      stamp.time = kernel_.events_of(node).scheduled(node);
    } else {
      schedule = kernel_.stepper_.turns && kernel_.stepper_.turns->is_waiting(id)
                     ? Schedule::waiting
                     : Schedule::passive;
    }

    part_.clear();
    try {
      pool.save(node, part_);
    } catch (const std::exception& error) {
      throw ModelError(share_.model().fault_text(id, TimeTraits<T>::to_exact(now.time).to_string(),
                                                 error.what()));
    }
    own_.put(Item::atomic);
    own_.put(id);
    own_.put(schedule);
    if (schedule == Schedule::due || schedule == Schedule::sent) encode(own_, stamp);
    own_.put_text(part_.view());
    drain(own_);
  }
}

/// In the order in which they were sent, which restoring keeps.
template <class T>
void Snapshot<T>::save_messages(const T& latest, const Drain& drain) {
  Post& post = work_.post;
  for (auto* parcel : kernel_.parcels_.in_sequence()) {
    save_message(parcel->stamp, parcel->label.envelope.sender, parcel->value(),
                 post.targets_of(parcel->fan, parcel->value()));
    drain(own_);
  }

  // A rank may have stopped between a step's outputs and its transitions.
  const Stamp<T> due{work_.now.time, work_.now.beat + 1};
  for (const NodeId node : post.active) {
    const Index count = post.nodes[node].messages();
    for (const Link* link :
         std::span(post.inbox_before_parcels(post.nodes[node].last_link, count), count)) {
      save_message(due, envelope_of(link->value).sender, link->value, {{node, 1, link->port, 0}});
    }
    drain(own_);
  }

  for (const auto& [time, input] : kernel_.inputs_) {
    if (latest < time) break;
    for (const Hop* hop = kernel_.routes_.starts[kernel_.routes_.outside_route + input.port];
         hop != nullptr; hop = hop->is_last ? nullptr : hop + 1) {
      if (hop->fan == none) continue;
      if (kernel_.routes_.fans[hop->fan].reach != LocalFan::Reach::all) {
        throw ModelError(
            "an input of the top model leads to an addressed coupling, but has no address");
      }
      save_message(Stamp<T>{time, 0}.arrival(kernel_.carriages_[hop->fan].delay), outside,
                   input.value.get(), post.targets_of(hop->fan, nullptr));
    }
    drain(own_);
  }
}

template <class T>
void Snapshot<T>::save_message(const Stamp<T>& stamp, AtomicId sender, const void* value,
                               const std::vector<Hop>& targets) {
  std::vector<Receivers> receivers;
  for (const Hop& hop : targets) {
    for (NodeId node = hop.first; node != hop.first + hop.count; ++node) {
      const AtomicId id = node == outside_node ? outside : kernel_.pools_.id(node);
      const bool continues = !receivers.empty() && id != outside &&
                             receivers.back().port == hop.port &&
                             receivers.back().first + receivers.back().count == id;
      continues ? void(++receivers.back().count) : receivers.push_back({id, 1, hop.port});
    }
  }
  if (receivers.empty()) return;
  part_.clear();
  type_at(receivers.front().first, receivers.front().port).encode(part_, value);
  Writer& out = receivers.front().first == outside ? *common_ : own_;
  out.put(Item::message);
  encode(out, stamp);
  out.put(sender);
  encode(out, receivers);
  out.put_text(part_.view());
}

template <class T>
const ValueType& Snapshot<T>::type_at(AtomicId receiver, Index port) const {
  const FlatModel& model = share_.model();
  if (receiver != outside) return *model.group_of(receiver).member->interface->inputs.at(port).type;
  return port == halt_port ? message_type<std::string> : *model.interface().outputs.at(port).type;
}

/// `outside_node` for another rank's atomic.
template <class T>
NodeId Snapshot<T>::own_node(AtomicId id) const {
  if (id >= share_.model().size())
    throw std::runtime_error("it names an atomic model that does not exist");
  return share_.placement().run_of(id).rank == share_.rank() ? share_.node_of(id) : outside_node;
}

template <class T>
void Snapshot<T>::begin_restoring(const Stamp<T>& floor) {
  std::fill(work_.post.nodes.begin(), work_.post.nodes.end(), Node{0, 0, Node::no_timer});
  work_.post.active.clear();
  // Under classic semantics all ranks stop at one step; otherwise each atomic says where it is.
  work_.now = {floor.time, kernel_.stepper_.turns ? floor.beat - 1 : initial_beat};
  kernel_.now_key_ = key_of(floor.time);
}

template <class T>
void Snapshot<T>::restore(Reader in) {
  while (!in.empty()) in.get<Item>() == Item::atomic ? restore_atomic(in) : restore_message(in);
  work_.post.reread_fans();
}

template <class T>
void Snapshot<T>::restore_atomic(Reader& in) {
  const auto id = in.get<AtomicId>();
  const auto schedule = in.get<Schedule>();
  Stamp<T> stamp;
  if (schedule == Schedule::due || schedule == Schedule::sent) decode(in, stamp);
  Reader state(in.get_text());
  const NodeId node = own_node(id);
  if (node == outside_node) return;

  kernel_.pools_.of(node).load(node, state);
  if (!state.empty()) {
    throw std::runtime_error(fmt::format("the state of {} has another type than it had",
                                         FlatModel::describe(share_.model().path(id))));
  }
  if (schedule == Schedule::waiting) {
    kernel_.stepper_.turns.value().wait(id, node);
  } else if (schedule == Schedule::due && stamp.beat == 0) {
    kernel_.events_of(node).schedule(node, std::move(stamp.time));
  } else if (schedule != Schedule::passive) {
    kernel_.wakes_.emplace(std::move(stamp), node);
    if (schedule == Schedule::sent) kernel_.muted_.insert(node);
  }
}

/// The message becomes a parcel with a fan of its own.
template <class T>
void Snapshot<T>::restore_message(Reader& in) {
  auto stamp = decoded<Stamp<T>>(in);
  const auto sender = in.get<AtomicId>();
  const auto receivers = decoded<std::vector<Receivers>>(in);
  Reader value(in.get_text());

  std::vector<Hop>& targets = kernel_.routes_.targets;
  const auto first = static_cast<Index>(targets.size());
  for (const auto& [first_id, count, port] : receivers) {
    if (first_id == outside) {
      const bool is_senders_rank =
          sender == outside ? share_.rank() == 0 : own_node(sender) != outside_node;
      if (port == halt_port || is_senders_rank) targets.push_back({outside_node, 1, port, 0});
      continue;
    }
    for (AtomicId id = first_id; id != first_id + count; ++id) {
      if (const NodeId node = own_node(id); node != outside_node)
        add_target(targets, first, {node, node + 1}, port);
    }
  }
  if (targets.size() == first) return;

  const ValueType& type = type_at(receivers.at(0).first, receivers.at(0).port);
  std::vector<LocalFan>& fans = kernel_.routes_.fans;
  fans.push_back({.targets = {first, static_cast<Index>(targets.size())}});
  kernel_.parcels_.push(nullptr, kernel_.parcels_.depot(type), std::move(stamp),
                        static_cast<Index>(fans.size() - 1), {sender, none},
                        [&](void* raw) { type.decode(raw, value); });
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Snapshot)

}  // namespace exadevs::detail
