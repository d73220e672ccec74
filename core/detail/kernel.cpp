#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/kernel.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/detail/reporter.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/core/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail {
namespace {

constexpr std::int64_t least_default_max_steps = 100'000;

Beat max_beat(const Settings& settings, const FlatModel& model) {
  const std::int64_t steps = settings.max_steps.value_or(
      std::max(least_default_max_steps, 2 * std::int64_t{model.size()}));
  return 2 * std::clamp<std::int64_t>(steps, 1, std::numeric_limits<Beat>::max() / 4);
}

template <class T>
std::string blame_text(const FlatModel& model, AtomicId id, const T& time,
                       const std::string& cause) {
  std::string when;
  print(when, time);
  return fmt::format("{} at time {}: {}", FlatModel::describe(model.path(id)), when, cause);
}

}  // namespace

template <class T>
Kernel<T>::Kernel(const Share& share, const Settings& settings)
    : share_(share),
      model_(share.model()),
      routes_(share),
      max_beat_(max_beat(settings, model_)),
      outboxes_(share.placement().ranks()),
      work_(share, routes_, *this, settings.seed) {
  for (const Fan& fan : model_.fans) {
    carriages_.push_back({TimeTraits<T>::from_exact(model_.delays[fan.delay]),
                          &lines_.line(share.rank(), fan.delay),
                          &lines_.depot(*model_.bundles[fan.bundle].type)});
  }
  build_pools();
  if (!work_.fault) {
    work_.now.beat = initial_beat;
    for (const auto& pool : pools_) pool->start();
    work_.post.active.swap(work_.next_step);
  }
  if (work_.fault) fail();
}

template <class T>
Kernel<T>::~Kernel() = default;

template <class T>
void Kernel<T>::build_pools() {
  pool_numbers_.reserve(share_.node_count());
  pool_numbers_.push_back(none);
  for (const Share::PoolPlan& plan : share_.pools()) {
    std::fill_n(pool_numbers_.extend(plan.nodes.size()), plan.nodes.size(),
                static_cast<Index>(pools_.size()));
    pools_.push_back(plan.atomics->make_pool());
    pools_.back()->attach(work_, plan.nodes, plan.exposed);
  }
  for (const Routes::Segment& segment : routes_.segments) {
    const Group& group = model_.groups[segment.group];
    const AtomicId first = group.atomics.first;
    Index element = segment.atomics.first - first;
    try {
      group.member->atomics->append(*pools_[share_.pool_of_group(segment.group)],
                                    {segment.atomics.last - first, first, group.key, segment.route},
                                    element);
    } catch (...) {
      return work_.blame(first + element);
    }
  }
  routes_.segments = {};
}

template <class T>
std::size_t Kernel<T>::advance(const Stamp<T>& limit, std::size_t budget) {
  std::size_t done = 0;
  while (done < budget && !has_ended_ && open_next_beat(limit)) {
    if (is_output_beat(work_.now.beat)) {
      done += work_.post.active.size() + 1;
      output_beat();
    } else {
      const std::uint64_t before = transitions_;
      transition_beat();
      done += transitions_ - before + 1;
    }
    if (work_.fault) [[unlikely]] {
      fail();
    }
  }
  return done;
}

/// An input for the current instant arrives in its next step.
template <class T>
Stamp<T> Kernel<T>::next_input() const {
  if (inputs_.empty()) return Stamp<T>::never();
  const T& time = inputs_.begin()->first;
  return {time, time == now().time ? output_beat_after(now().beat) : 0};
}

template <class T>
Stamp<T> Kernel<T>::next() {
  if (has_ended_) return Stamp<T>::never();
  if (!work_.post.active.empty()) return {now().time, now().beat + 1};
  Stamp<T> next = next_input();
  for (const T* time : {work_.interior.peek(), work_.exposed.peek()}) {
    if (time != nullptr) next = std::min(next, {*time, 0});
  }
  return lines_.empty() ? next : std::min(next, lines_.next());
}

template <class T>
Stamp<T> Kernel<T>::next_exposed() {
  if (failure_) return {now().time, is_output_beat(now().beat) ? now().beat : now().beat + 1};
  if (has_ended_ || share_.exposed_nodes().empty()) return Stamp<T>::never();
  // Between a step's outputs and its transitions, any exposed atomic may be about to wake.
  const bool in_step = is_output_beat(now().beat) && !work_.post.active.empty();
  if (in_step || work_.exposed_is_imminent) return {now().time, output_beat_after(now().beat)};
  Stamp<T> next = next_input();
  if (const T* time = work_.exposed.peek()) next = std::min(next, {*time, 0});
  return lines_.empty() || !share_.parcels_reach_exposed() ? next : std::min(next, lines_.next());
}

/// Moves the clock to next() if that is before `limit`. This is next() without its copies of times.
template <class T>
bool Kernel<T>::open_next_beat(const Stamp<T>& limit) {
  Stamp<T>& now = work_.now;
  const auto is_allowed = [&limit](const T& time, Beat beat) {
    return time < limit.time || (time == limit.time && beat < limit.beat);
  };
  if (!work_.post.active.empty()) {
    if (!is_allowed(now.time, now.beat + 1)) return false;
    ++now.beat;
    return true;
  }
  const T* const interior = work_.interior.peek();
  const T* const exposed = share_.exposed_nodes().empty() ? nullptr : work_.exposed.peek();
  const T* time =
      interior == nullptr || (exposed != nullptr && *exposed < *interior) ? exposed : interior;
  Beat beat = 0;
  if (!inputs_.empty() && (time == nullptr || inputs_.begin()->first < *time)) [[unlikely]] {
    time = &inputs_.begin()->first;
    beat = next_input().beat;
  }
  if (!lines_.empty()) {
    const Stamp<T>& due = lines_.next();
    if (time == nullptr || due.time < *time || (due.time == *time && due.beat < beat)) {
      if (!is_allowed(due.time, due.beat)) return false;
      now = due;
      return true;
    }
  }
  if (time == nullptr || !is_allowed(*time, beat)) return false;
  now.time = *time;
  now.beat = beat;
  if (interior != nullptr && *interior == now.time) work_.interior.take(interior);
  if (exposed != nullptr && *exposed == now.time) work_.exposed.take(exposed);
  return true;
}

template <class T>
void Kernel<T>::output_beat() {
  const NodeId* const last = work_.post.active.end();
  if (now().beat >= max_beat_ && !work_.post.active.empty()) [[unlikely]] {
    return refuse_zero_time_loop();
  }
  work_.exposed_is_imminent = false;
  for (const NodeId* at = work_.post.active.begin(); at != last;)
    at = pool_of(*at).output(at, last);
  if (!inputs_.empty()) [[unlikely]] {
    send_inputs();
  }
}

template <class T>
void Kernel<T>::transition_beat() {
  Post& post = work_.post;
  post.begin_parcels();
  while (!lines_.empty() && lines_.next() == now()) {
    auto& parcel = lines_.take();
    post.deliver(parcel.fan, parcel.value());
  }
  if (post.nodes[outside_node].load != 0) [[unlikely]] {
    leave_top_model();
  }
  transitions_ += post.active.size();
  if (post.is_watched) [[unlikely]] {
    observed_transitions();
  } else {
    const NodeId* const last = post.active.end();
    for (const NodeId* at = post.active.begin(); at != last;)
      at = pool_of(*at).transition(at, last);
  }
  post.active.clear();
  if (!work_.next_step.empty()) post.active.swap(work_.next_step);
  post.end_step();
  lines_.release();
}

template <class T>
void Kernel<T>::send_inputs() {
  work_.post.sender = {outside, routes_.outside_route, outside_node};
  for (; !inputs_.empty() && inputs_.begin()->first == now().time; inputs_.erase(inputs_.begin())) {
    const Fed& input = inputs_.begin()->second;
    try {
      work_.post.send_copy(input.port, *model_.interface().inputs[input.port].type,
                           input.value.get());
    } catch (...) {
      work_.blame(outside);
    }
  }
}

template <class T>
void Kernel<T>::refuse_zero_time_loop() {
  AtomicId first = none;
  for (const NodeId node : work_.post.active) first = std::min(first, pool_of(node).id(node));
  work_.blame(first,
              fmt::format("it is still active after {} steps in this instant, which looks like a "
                          "zero-time loop; if it is not one, raise the limit (--max-steps)",
                          max_beat_ / 2));
}

template <class T>
void Kernel<T>::leave_top_model() {
  Post& post = work_.post;
  Node& node = post.nodes[outside_node];
  const Index count = std::exchange(node.load, 0);
  post.active.truncate(std::remove(post.active.begin(), post.active.end(), outside_node));
  const Time time = TimeTraits<T>::to_exact(now().time);
  for (const Link* link : std::span(post.sorted_inbox(node.last_link, count), count)) {
    const AtomicId sender = envelope_of(link->value).sender;
    if (link->port == halt_port) {
      halt_ = {sender, *static_cast<const std::string*>(link->value)};
      has_ended_ = true;
      return;
    }
    const PortInfo& port = model_.interface().outputs[link->port];
    for (const OutputObserver& observer : output_observers_) {
      observer({time,
                now().beat / 2,
                link->port,
                {port.name, {*port.type, link->value}, {model_, sender}}});
    }
  }
}

template <class T>
void Kernel<T>::observed_transitions() {
  Post& post = work_.post;
  const auto id_of = [this](NodeId node) { return pool_of(node).id(node); };
  std::sort(post.active.begin(), post.active.end(),
            [&](NodeId a, NodeId b) { return id_of(a) < id_of(b); });
  std::stable_sort(post.sent.begin(), post.sent.end(),
                   [](const auto& a, const auto& b) { return a.sender < b.sender; });

  const Time time = TimeTraits<T>::to_exact(now().time);
  std::vector<Message> messages;
  auto sent = post.sent.begin();
  for (const NodeId& node : post.active) {
    const AtomicId id = id_of(node);
    const Member& member = *model_.group_of(id).member;
    const auto add = [&](const PortInfo& port, const void* value) {
      messages.push_back({port.name, {*port.type, value}, {model_, envelope_of(value).sender}});
    };
    messages.clear();
    for (; sent != post.sent.end() && sent->sender == id; ++sent)
      add(member.interface->outputs[sent->port], sent->value);
    const std::size_t outputs = messages.size();
    const Node before = post.nodes[node];
    for (const Link* link :
         std::span(post.sorted_inbox(before.last_link, before.messages()), before.messages())) {
      add(member.interface->inputs[link->port], link->value);
    }

    pool_of(node).transition(&node, &node + 1);
    if (work_.fault) break;

    using Kind = Transition::Kind;
    const Kind kind = !before.is_imminent()    ? Kind::external
                      : before.messages() == 0 ? Kind::internal
                                               : Kind::confluent;
    const std::span all(messages);
    const Transition transition{time,
                                now().beat / 2,
                                {model_, id},
                                kind,
                                all.first(outputs),
                                all.subspan(outputs),
                                {member.atomics->state(), pool_of(node).state(node)}};
    for (const TransitionObserver& observer : transition_observers_) observer(transition);
  }
  post.sent.clear();
}

template <class T>
void Kernel<T>::fail() {
  const auto& [id, cause] = *work_.fault;
  failure_ = {now(), id, blame_text(model_, id, now().time, cause)};
  has_ended_ = true;
}

template <class T>
void Kernel<T>::abandon(std::string message) {
  if (!failure_) failure_ = {now(), outside, std::move(message)};
  has_ended_ = true;
}

template <class T>
void Kernel<T>::feed(const T& time, Index port, const ValueView& value) {
  const ValueType& type = value.type();
  const std::align_val_t alignment{type.alignment};
  const auto free = [alignment](void* raw) { ::operator delete(raw, alignment); };
  std::unique_ptr<void, decltype(free)> raw(::operator new(type.size, alignment), free);
  type.copy(raw.get(), value.address());
  inputs_.emplace(time, Fed{port, {raw.release(), [&type, free](void* stored) {
                                     if (type.destroy != nullptr) type.destroy(stored);
                                     free(stored);
                                   }}});
}

template <class T>
Stamp<T> Kernel<T>::arrival(Carriage& carriage) {
  if (carriage.line->delay == 0) return {now().time, now().beat + 1};
  TimeTraits<T>::match(carriage.delay, now().time);
  Stamp<T> stamp{now().time + carriage.delay, 1};
  if (!TimeTraits<T>::exact && stamp.time == now().time)
    throw std::range_error("a coupling's delay was lost in rounding");
  return stamp;
}

template <class T>
void Kernel<T>::hold(Index fan, void* value, bool may_move) {
  Carriage& carriage = carriages_[fan];
  const ValueType& type = *carriage.depot->type;
  lines_.push(*carriage.line, *carriage.depot, arrival(carriage), fan, envelope_of(value),
              [&](void* raw) { may_move ? type.move(raw, value) : type.copy(raw, value); });
}

template <class T>
void Kernel<T>::ship(Index fan, const void* value, Index rank) {
  if (envelope_of(value).sender == outside) return;  // That rank feeds its own atomics.
  Carriage& carriage = carriages_[fan];
  Writer& out = outboxes_[rank];
  const std::size_t start = out.size();
  try {
    out.put(fan);
    out.put(envelope_of(value));
    encode(out, arrival(carriage));
    carriage.depot->type->encode(out, value);
  } catch (...) {
    out.truncate(start);
    throw;
  }
  if (start == 0) addressees_.push_back(rank);
  ++shipped_;
}

template <class T>
void Kernel<T>::receive(Index origin, Reader messages) {
  typename Lines::Line* line = nullptr;
  while (!messages.empty()) {
    const auto fan = messages.get<Index>();
    const auto envelope = messages.get<Envelope>();
    const Carriage& carriage = carriages_[fan];
    if (line == nullptr || line->delay != carriage.line->delay)
      line = &lines_.line(origin, carriage.line->delay);
    try {
      lines_.push(*line, *carriage.depot, decoded<Stamp<T>>(messages), fan, envelope,
                  [&](void* raw) { carriage.depot->type->decode(raw, messages); });
    } catch (...) {
      work_.blame(envelope.sender);
      return fail();
    }
  }
}

template <class T>
void Kernel<T>::observe(TransitionObserver observer) {
  transition_observers_.push_back(std::move(observer));
  work_.post.is_watched = true;
}

template <class T>
ValueView Kernel<T>::state(AtomicId id) const {
  const Group& group = model_.group_of(id);
  const NodeId node = share_.node_of(static_cast<Index>(&group - model_.groups.data()), id,
                                     share_.placement().run_of(id));
  return {group.member->atomics->state(), pool_of(node).state(node)};
}

template <class T>
void Kernel<T>::report(Results& results) const {
  try {
    for (const auto& pool : pools_) pool->report(results);
  } catch (const std::exception& error) {
    throw ModelError(blame_text(model_, Reporter::current(results), now().time, error.what()));
  }
}

#define EXADEVS_INSTANTIATE(T) template class Kernel<T>;
EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE)

}  // namespace exadevs::detail
