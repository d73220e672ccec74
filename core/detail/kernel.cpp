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
  const std::int64_t per_atomic = settings.semantics == Semantics::classic ? 20 : 2;
  const std::int64_t steps =
      settings.max_steps.value_or(std::max(least_default_max_steps, per_atomic * model.size()));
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
      work_(share, routes_, *this, settings.seed),
      pools_(share, routes_, work_),
      witness_(work_, pools_),
      semantics_(settings.semantics) {
  routes_.segments = std::vector<Routes::Segment>();
  if (semantics_ == Semantics::classic) turns_.emplace(model_);
  for (const Fan& fan : model_.fans) {
    carriages_.push_back({TimeTraits<T>::from_exact(model_.delays[fan.delay]),
                          &lines_.line(share.rank(), fan.delay),
                          &lines_.depot(*model_.bundles[fan.bundle].type)});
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
  Stamp<T> next = std::min(next_input(), next_turn());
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
  Stamp<T> next = std::min(next_input(), next_turn());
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
  if (turns_ && open_turn(limit)) [[unlikely]] {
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
  if (now().beat >= max_beat_ && !work_.post.active.empty()) [[unlikely]] {
    return refuse_zero_time_loop();
  }
  work_.exposed_is_imminent = false;
  if (semantics_ == Semantics::complete_bags) [[unlikely]] {
    output_bursts();
  } else if (turns_ && now().beat == 0) [[unlikely]] {
    wait_for_turns();  // The first step of an instant only delivers what is due.
  } else {
    const NodeId* const last = work_.post.active.end();
    for (const NodeId* at = work_.post.active.begin(); at != last;)
      at = pools_.of(*at).output(at, last);
  }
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
    halt_ = witness_.take_outputs(TimeTraits<T>::to_exact(now().time), now().beat / 2);
    has_ended_ = halt_.has_value();
  }
  transitions_ += post.active.size();
  if (post.is_watched || semantics_ != Semantics::parallel) [[unlikely]] {
    careful_transitions();
  } else {
    const NodeId* const last = post.active.end();
    for (const NodeId* at = post.active.begin(); at != last;)
      at = pools_.of(*at).transition(at, last);
  }
  post.active.clear();
  if (!work_.next_step.empty()) {
    post.active.swap(work_.next_step);
    if (turns_) wait_for_turns();
  }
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
  for (const NodeId node : work_.post.active) first = std::min(first, pools_.id(node));
  work_.blame(first, zero_time_loop(max_beat_ / 2));
}

template <class T>
void Kernel<T>::output_bursts() {
  const NodeId* const last = work_.post.active.end();
  for (const NodeId* at = work_.post.active.begin(); at != last; ++at) {
    const std::int64_t following = pools_.of(*at).output_burst(*at, max_beat_ / 2);
    if (following != 0) bursts_.emplace(*at, following);
  }
}

template <class T>
void Kernel<T>::careful_transitions() {
  if (turns_) {
    for (const NodeId node : work_.post.active) turns_->leave(pools_.id(node));
  }
  witness_.run_transitions(TimeTraits<T>::to_exact(now().time), now().beat / 2, bursts_);
  for (const auto& [node, following] : bursts_) transitions_ += following;
  if (!bursts_.empty()) bursts_ = Bursts();
}

template <class T>
void Kernel<T>::wait_for_turns() {
  for (const NodeId node : work_.post.active) {
    work_.post.nodes[node].load = 0;
    turns_->wait(pools_.id(node), node);
  }
  work_.post.active.clear();
}

/// The first beat that may be the turn of one of this rank's atomics.
template <class T>
Stamp<T> Kernel<T>::next_turn() const {
  if (!turns_ || !turns_->has_waiting()) return Stamp<T>::never();
  return chosen_ ? turn_ : Stamp<T>{now().time, output_beat_after(std::max(now(), turn_).beat)};
}

template <class T>
void Kernel<T>::grant(const Stamp<T>& next) {
  if (!is_output_beat(next.beat) || next.beat <= 0 || next == turn_) return;
  turn_ = next;
  chosen_ = turns_->choose();
}

/// A lone rank selects for itself; among several, the driver's limit keeps a rank from passing
/// a turn that is not its own.
template <class T>
bool Kernel<T>::open_turn(const Stamp<T>& limit) {
  if (turns() == nullptr && turns_->has_waiting() &&
      (lines_.empty() || next_turn() < lines_.next())) {
    turns_->apply(turns_->take_changes());
    grant(next_turn());
  }
  if (!chosen_ || !(turn_ < limit)) return false;
  work_.now = turn_;
  work_.post.nodes[*chosen_].load = Node::imminent;
  work_.post.active.push_reserved(*chosen_);
  chosen_.reset();
  return true;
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
