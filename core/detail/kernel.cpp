#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/kernel.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

constexpr Index cached_nodes = 4096;

}  // namespace

template <class T>
Kernel<T>::Kernel(const Share& share, const Settings& settings)
    : share_(share),
      model_(share.model()),
      routes_(share),
      has_exposed_(!share.exposed_nodes().empty()),
      prefetches_(share.node_count() > cached_nodes),
      outboxes_(share.placement().ranks()),
      work_(share, routes_, *this, settings.seed),
      pools_(share, routes_, work_),
      stepper_(work_, pools_, settings),
      is_careful_(settings.semantics != Semantics::parallel) {
  routes_.segments = std::vector<Routes::Segment>();
  for (const Fan& fan : model_.fans) {
    // In lowest terms, a delay adds no needless factor to the scale of the times that it meets.
    carriages_.push_back(
        {TimeTraits<T>::from_exact(TimeAccess::lowest_terms(model_.delays[fan.delay])),
         &parcels_.line(share.rank(), fan.delay),
         &parcels_.depot(*model_.bundles[fan.bundle].type)});
  }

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
std::size_t Kernel<T>::advance(const Stamp<T>& limit, std::size_t budget) {
  const irrational::Doubts doubts([this](const char* error) { abandon(error); });
  const Key limit_key = key_of(limit.time);
  Key clear = horizon(limit_key);
  std::size_t spent = 0;
  while (spent < budget && !has_ended_) {
    if (!open_by_keys(clear)) [[unlikely]] {
      if (!open_next_beat(limit)) break;
      now_key_ = key_of(now().time);
      clear = horizon(limit_key);
    }
    if (is_output_beat(now().beat)) {
      spent += output_beat();
      if (spent >= budget || now_key_ >= clear || has_ended_) continue;
      ++work_.now.beat;
    }
    spent += transition_beat();
  }
  return spent;
}

/// Below this key, events need no check against the limit, appointments or SELECT.
template <class T>
Key Kernel<T>::horizon(Key limit) const {
  if (stepper_.turns) return 0;
  return has_appointments() ? std::min(limit, key_of(next_appointment().time)) : limit;
}

/// Moves the clock to next() where keys alone decide which beat that is.
template <class T>
[[gnu::always_inline]] inline bool Kernel<T>::open_by_keys(Key horizon) {
  Stamp<T>& now = work_.now;
  if (!work_.post.active.empty()) {
    if (now_key_ >= horizon) return false;
    ++now.beat;
    return true;
  }
  const Key interior = work_.interior.least_key();
  const Key exposed = has_exposed_ ? work_.exposed.least_key() : no_key;
  const Key timer = std::min(interior, exposed);
  const Key parcel = parcels_.next_key();
  if (parcel < timer) {
    if (parcel >= horizon) return false;
    now = parcels_.next();
    now_key_ = parcel;
    return true;
  }
  if (timer == parcel || timer >= horizon || interior == exposed) return false;
  if (!(interior < exposed ? work_.interior : work_.exposed).take_if_alone(timer, now.time))
    return false;
  now.beat = 0;
  now_key_ = timer;
  return true;
}

/// The next input or wake. An input for the current instant arrives in its next step.
template <class T>
Stamp<T> Kernel<T>::next_appointment() const {
  Stamp<T> next = wakes_.empty() ? Stamp<T>::never() : wakes_.begin()->first;
  if (inputs_.empty()) return next;
  const T& time = inputs_.begin()->first;
  return std::min(next, {time, time == now().time ? output_beat_after(now().beat) : 0});
}

template <class T>
Stamp<T> Kernel<T>::next() {
  if (has_ended_) return Stamp<T>::never();
  if (!work_.post.active.empty()) return {now().time, now().beat + 1};
  Stamp<T> next = std::min(next_appointment(), next_turn());
  for (const T* time : {work_.interior.peek(), work_.exposed.peek()}) {
    if (time != nullptr) next = std::min(next, {*time, 0});
  }
  return parcels_.empty() ? next : std::min(next, parcels_.next());
}

template <class T>
Stamp<T> Kernel<T>::next_exposed() {
  if (failure_) return {now().time, is_output_beat(now().beat) ? now().beat : now().beat + 1};
  if (has_ended_ || !has_exposed_) return Stamp<T>::never();
  // Between a step's outputs and its transitions, any exposed atomic may be about to wake.
  const Buffer<NodeId>& active = work_.post.active;
  const bool in_step = is_output_beat(now().beat) && !active.empty();
  const auto is_exposed = [first = share_.exposed_nodes().first](NodeId node) {
    return node >= first;
  };
  if (in_step || std::any_of(active.begin(), active.end(), is_exposed))
    return {now().time, output_beat_after(now().beat)};
  Stamp<T> next = std::min(next_appointment(), next_turn());
  if (const T* time = work_.exposed.peek()) next = std::min(next, {*time, 0});
  return parcels_.empty() ? next : std::min(next, parcels_.next());
}

/// Moves the clock to next() if that is before `limit`. This is next() without its copies of times.
template <class T>
[[gnu::noinline]] bool Kernel<T>::open_next_beat(const Stamp<T>& limit) {
  Stamp<T>& now = work_.now;
  const auto is_allowed = [&limit](const T& time, Beat beat) {
    return time < limit.time || (time == limit.time && beat < limit.beat);
  };
  if (!work_.post.active.empty()) {
    if (!is_allowed(now.time, now.beat + 1)) return false;
    ++now.beat;
    return true;
  }
  if (stepper_.turns && open_turn(limit)) [[unlikely]] {
    return true;
  }
  const T* const interior = work_.interior.peek();
  const T* const exposed = work_.exposed.peek();
  const T* time =
      interior == nullptr || (exposed != nullptr && *exposed < *interior) ? exposed : interior;
  Beat beat = 0;
  const Stamp<T> appointment = next_appointment();
  if (has_appointments() && (time == nullptr || appointment.time < *time)) {
    time = &appointment.time;
    beat = appointment.beat;
  }
  if (!parcels_.empty()) {
    const Stamp<T>& due = parcels_.next();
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
[[gnu::always_inline]] inline std::size_t Kernel<T>::output_beat() {
  const NodeId* at = work_.post.active.begin();
  const NodeId* const last = work_.post.active.end();
  const auto outputs = static_cast<std::size_t>(last - at);
  if (is_careful_ || now().beat >= stepper_.max_beat() || has_appointments()) [[unlikely]] {
    careful_outputs();
  } else {
    while (at != last) at = pools_.of(*at).output(at, last);
  }
  work_.post.end_outputs();
  if (work_.fault) [[unlikely]] {
    fail();
  }
  return outputs + 1;
}

template <class T>
void Kernel<T>::prefetch_for_next_parcel() {
  if (parcels_.empty()) return;
  const NodeId node = work_.post.receiver(parcels_.next_parcel()->fan, parcels_.next_parcel() + 1);
  if (node == outside_node) return;
  __builtin_prefetch(&work_.post.nodes[node]);
  pools_.of(node).prefetch(node);
}

template <class T>
[[gnu::always_inline]] inline std::size_t Kernel<T>::transition_beat() {
  Post& post = work_.post;
  post.begin_parcels();
  while (parcels_.next_key() == now_key_ && parcels_.next() == now()) {
    auto& parcel = parcels_.take();
    post.deliver(parcel.fan, parcel.value());
    if (prefetches_) prefetch_for_next_parcel();
  }
  const NodeId* at = post.active.begin();
  const NodeId* const last = post.active.end();
  const auto transitions = static_cast<std::size_t>(last - at);
  if (is_careful_ || post.nodes[outside_node].load != 0) [[unlikely]] {
    careful_transitions();
  } else {
    transitions_ += transitions;
    while (at != last) at = pools_.of(*at).transition(at, last);
  }
  post.active.clear();
  if (!work_.next_step.empty()) {
    post.active.swap(work_.next_step);
    if (stepper_.turns) stepper_.wait_for_turns();
  }
  post.end_step();
  parcels_.release();
  if (work_.fault) [[unlikely]] {
    fail();
  }
  return transitions + 1;
}

template <class T>
void Kernel<T>::send_inputs() {
  work_.post.begin_output(outside, routes_.outside_route, outside_node);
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
[[gnu::noinline]] void Kernel<T>::careful_outputs() {
  Post& post = work_.post;
  for (; !wakes_.empty() && wakes_.begin()->first == now(); wakes_.erase(wakes_.begin())) {
    post.nodes[wakes_.begin()->second].load = Node::imminent;
    post.active.push_reserved(wakes_.begin()->second);
  }
  // Under classic semantics, the first step of an instant only delivers what is due.
  if (stepper_.turns && now().beat == 0) stepper_.wait_for_turns();
  NodeId* first = post.active.begin();
  NodeId* const last = post.active.end();
  if (first != last && now().beat >= stepper_.max_beat()) return stepper_.refuse_zero_time_loop();
  if (!muted_.empty()) {
    NodeId* const muted_end =
        std::partition(first, last, [this](NodeId node) { return muted_.erase(node) != 0; });
    post.mute(true);
    stepper_.give_outputs(std::exchange(first, muted_end), muted_end);
    post.mute(false);
  }
  stepper_.give_outputs(first, last);
  send_inputs();
}

template <class T>
[[gnu::noinline]] void Kernel<T>::careful_transitions() {
  transitions_ += stepper_.make_transitions(TimeTraits<T>::to_exact(now().time), now().beat / 2);
  has_ended_ |= stepper_.halt.has_value();
}

/// The first beat that may be the turn of one of this rank's atomics.
template <class T>
Stamp<T> Kernel<T>::next_turn() const {
  if (!stepper_.turns || !stepper_.turns->has_waiting()) return Stamp<T>::never();
  return chosen_ ? turn_ : Stamp<T>{now().time, output_beat_after(std::max(now(), turn_).beat)};
}

template <class T>
void Kernel<T>::grant(const Stamp<T>& next) {
  if (!is_output_beat(next.beat) || next.beat <= 0 || next == turn_) return;
  turn_ = next;
  chosen_ = stepper_.turns->choose();
}

/// A lone rank selects for itself; among several, the driver's limit keeps a rank from passing
/// a turn that is not its own.
template <class T>
bool Kernel<T>::open_turn(const Stamp<T>& limit) {
  if (turns() == nullptr && stepper_.turns->has_waiting() &&
      (parcels_.empty() || next_turn() < parcels_.next())) {
    stepper_.turns->apply(stepper_.turns->take_changes());
    grant(next_turn());
  }
  if (!chosen_ || !(turn_ < limit)) return false;
  work_.now = turn_;
  stepper_.give_turn(*chosen_);
  chosen_.reset();
  return true;
}

template <class T>
void Kernel<T>::fail() {
  const auto& [id, cause] = *work_.fault;
  std::string time;
  print(time, now().time);
  failure_ = {now(), id, model_.fault_text(id, time, cause)};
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
[[gnu::always_inline]] inline Stamp<T> Kernel<T>::arrival(Carriage& carriage,
                                                          const void* own_delay) {
  if (own_delay == nullptr && TimeTraits<T>::is_zero(carriage.delay))
    return {now().time, now().beat + 1};
  TimeTraits<T>::match(carriage.delay, now().time);
  T time = now().time + carriage.delay;
  if (own_delay != nullptr) time += *static_cast<const T*>(own_delay);
  if (!TimeTraits<T>::exact && time == now().time)
    throw std::range_error("a message's delay was lost in rounding");
  return {std::move(time), 1};
}

template <class T>
void Kernel<T>::hold(Index fan, void* value, const void* delay, bool may_move) {
  Carriage& carriage = carriages_[fan];
  const ValueType& type = *carriage.depot->type;
  parcels_.push(delay == nullptr ? carriage.line : nullptr, *carriage.depot,
                arrival(carriage, delay), fan, envelope_of(value),
                [&](void* raw) { may_move ? type.move(raw, value) : type.copy(raw, value); });
}

template <class T>
void Kernel<T>::ship(Index fan, const void* value, const void* delay, Index rank) {
  if (envelope_of(value).sender == outside) return;  // That rank feeds its own atomics.
  Carriage& carriage = carriages_[fan];
  auto& [out, headings] = outboxes_[rank];
  const std::size_t start = out.size();
  try {
    headings.write(out, {fan, delay != nullptr, envelope_of(value), arrival(carriage, delay)});
    carriage.depot->type->encode(out, value);
  } catch (...) {
    out.truncate(start);
    headings.forget();
    throw;
  }
  if (start == 0) addressees_.push_back(rank);
  ++shipped_;
}

template <class T>
void Kernel<T>::receive(Index origin, Reader messages) {
  typename Parcels<T>::Line* line = nullptr;
  Index delay = none;
  Heading<T> heading{};
  try {
    for (Headings<T> headings; !messages.empty();) {
      headings.read(messages, heading);
      auto& [fan, is_loose, envelope, stamp] = heading;
      if (!is_loose && delay != model_.fans[fan].delay) {
        delay = model_.fans[fan].delay;
        line = &parcels_.line(origin, delay);
      }
      auto& depot = *carriages_[fan].depot;
      parcels_.push(is_loose ? nullptr : line, depot, std::move(stamp), fan, envelope,
                    [&](void* raw) { depot.type->decode(raw, messages); });
    }
  } catch (...) {
    work_.blame(heading.envelope.sender);
    fail();
  }
}

template <class T>
std::optional<Workspace::Fault> Kernel<T>::report(Results& results) {
  for (const auto& pool : pools_) pool->report(results);
  return std::exchange(work_.fault, std::nullopt);
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Kernel)

}  // namespace exadevs::detail
