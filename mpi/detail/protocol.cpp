#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/mpi/detail/protocol.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <algorithm>
#include <limits>

namespace exadevs::detail {
namespace {

/// The kernel runs in slices of about this many seconds, between which the rank sends and listens.
constexpr double slice = 50e-6;
constexpr std::size_t first_budget = 64;
constexpr std::size_t max_budget = std::size_t{1} << 16;
/// A busy rank joins a round this often; a blocked one after waiting this long for a promise.
constexpr double round_interval = 1e-3;
constexpr double patience = 30e-6;
/// After a round that promises could not have replaced, this many are joined without waiting.
constexpr int eagerness = 4;
constexpr int slices_paced_after_waiting = 16;
/// All ranks together may be this many bytes of messages and records ahead of the slowest.
constexpr std::uint64_t shared_lead = std::uint64_t{32} << 20;
constexpr std::uint64_t least_lead = std::uint64_t{1} << 20;

}  // namespace

template <class T>
void Tally<T>::merge(const Tally& other) {
  next = std::min(next, other.next);
  floor = std::min(floor, other.floor);
  in_flight += other.in_flight;
  record_packets += other.record_packets;
  transitions += other.transitions;
  pause = std::max(pause, other.pause);
  turn_changes.insert(turn_changes.end(), other.turn_changes.begin(), other.turn_changes.end());
  // The message breaks ties between failures that are no model's, so that all ranks keep the same.
  const bool is_earlier =
      other.failure &&
      (!failure || *other.failure < *failure ||
       (!(*failure < *other.failure) && other.failure->message < failure->message));
  if (is_earlier) failure = other.failure;
}

template <class T>
Protocol<T>::Protocol(Kernel<T>& kernel, const Share& share, Transport& transport, Journal& journal,
                      const RunOptions& options)
    : kernel_(kernel),
      transport_(transport),
      journal_(journal),
      options_(options),
      channels_(kernel, share, transport),
      reduction_(transport),
      stop_(std::min(
          Stamp<T>{TimeTraits<T>::from_exact(options.until), std::numeric_limits<Beat>::max()},
          Stamp<T>::never())),
      gate_(kernel.turns() != nullptr ? Stamp<T>() : Stamp<T>::never()),
      due_(options.speed > 0 ? Stamp<T>() : Stamp<T>::never()),
      budget_(first_budget),
      max_bytes_ahead_(std::max(least_lead, shared_lead / transport.ranks())) {}

template <class T>
Tally<T> Protocol<T>::run() {
  clock_ = started_ = last_work_ = last_round_ = transport_.clock();
  pause_ = Pause::none;
  // A throw would leave the other ranks waiting, so the run fails in the usual way instead.
  const irrational::Doubts doubts([this](const char* error) { kernel_.abandon(error); });
  while (true) {
    if (reduction_.has_result()) {
      reduction_.freight().deliver([this](const Transport::Packet& packet) { handle(packet); });
      Tally<T> tally = reduction_.take_result();
      if (conclude(tally)) return tally;
    }
    if (work() == 0) {
      idle();
      continue;
    }
    if (!reduction_.is_running() && clock_ - last_round_ > round_interval) join_round();
    listen();
  }
}

template <class T>
void Protocol<T>::listen() {
  while (const auto packet = transport_.poll()) {
    handle(*packet);
    // A rank that has had to wait has no backlog, and a poll that finds nothing is not free.
    if (paced_slices_ > 0 && channels_.has_news()) return;
  }
}

/// Promises may still be on their way, and MPI must be left with nothing in flight.
template <class T>
void Protocol<T>::close() {
  const irrational::Doubts ignored;
  channels_.say_farewell();
  while (!channels_.is_closed()) handle(transport_.wait());
}

template <class T>
Pause Protocol<T>::wish_to_pause() const {
  const Checkpoints& checkpoints = options_.checkpoints;
  const Interruption interruption =
      checkpoints.interruption ? checkpoints.interruption() : Interruption::none;
  if (interruption != Interruption::none)
    return interruption == Interruption::signal ? Pause::signal : Pause::max_wall;
  if (checkpoints.folder.empty()) return Pause::none;
  // Without the second test, a short interval could leave no time between saves for any work.
  return clock_ - started_ >= checkpoints.interval && last_work_ > started_ ? Pause::interval
                                                                            : Pause::none;
}

/// Whatever goes wrong on one rank must become a failure that the others hear of.
template <class T>
template <class Task>
void Protocol<T>::guarded(Task task) {
  try {
    task();
  } catch (const std::bad_alloc&) {
    kernel_.abandon("rank " + std::to_string(transport_.rank()) + " ran out of memory");
  } catch (const std::exception& error) {
    kernel_.abandon(error.what());
  } catch (...) {
    kernel_.abandon("something was thrown that is not a std::exception");
  }
}

template <class T>
std::size_t Protocol<T>::work() {
  std::size_t spent = 0;
  if (pause_ == Pause::none && !is_too_far_ahead()) {
    guarded([&] {
      if (pace_) keep_pace();
      const Stamp<T>& limit = std::min(std::min(channels_.safe(), due_), std::min(stop_, gate_));
      // A rank that has had to wait lately renews its promise in time. If it ran on instead, two
      // ranks would end up taking turns.
      if (paced_slices_ > 0) {
        if (const Stamp<T> renewal = channels_.renewal(); renewal < limit)
          spent = kernel_.advance(renewal, budget_);
      }
      if (spent == 0) spent = kernel_.advance(limit, budget_);
    });
  }
  channels_.publish(spent);
  paced_slices_ = spent == 0 ? slices_paced_after_waiting : std::max(0, paced_slices_ - 1);
  if (spent == 0) return 0;

  const double start = std::exchange(clock_, transport_.clock());
  last_work_ = clock_;
  if (clock_ - start > 2 * slice) {
    budget_ = std::max<std::size_t>(1, std::min(budget_, spent) / 2);
  } else if (spent >= budget_ && clock_ - start < slice) {
    budget_ = std::min(2 * budget_, max_budget);
  }
  return spent;
}

template <class T>
void Protocol<T>::keep_pace() {
  pace_->approach(TimeTraits<T>::to_double(kernel_.next().time));
  // About a microsecond, in a form that every time type holds.
  due_ = {TimeTraits<T>::from_exact(Time::nearest(pace_->reached(), Time::ratio(1, 1 << 20))),
          std::numeric_limits<Beat>::max()};
}

/// Returns once a packet has come or a round is complete.
template <class T>
void Protocol<T>::idle() {
  const double start = clock_;
  std::optional<Transport::Packet> packet = transport_.poll();
  while (!packet && !reduction_.has_result()) {
    if (reduction_.is_running()) {
      packet = transport_.wait();
    } else if (eager_rounds_ > 0 || transport_.clock() - last_work_ > patience) {
      join_round();
    } else {
      packet = transport_.poll();
    }
  }
  if (packet) handle(*packet);
  clock_ = transport_.clock();
  seconds_waited_ += clock_ - start;
  // A stream of promises must not keep an idle rank out of the round that the others wait on.
  if (!reduction_.is_running() && clock_ - last_round_ > round_interval) join_round();
}

template <class T>
void Protocol<T>::handle(const Transport::Packet& packet) {
  Reader body(packet.bytes);
  switch (body.get<PacketKind>()) {
    case PacketKind::promise:
      return channels_.receive(packet.from, body);
    case PacketKind::round:
      return reduction_.receive(packet.from, body);
    case PacketKind::records:
      return journal_.receive(packet.from, body);
    case PacketKind::farewell:
      return channels_.hear_farewell();
  }
}

template <class T>
void Protocol<T>::join_round() {
  ++rounds_;
  last_round_ = clock_;
  if (marks_.empty() || marks_.back().bytes != bytes_produced())
    marks_.push_back({kernel_.now(), bytes_produced()});
  Turns* const turns = kernel_.turns();
  const Stamp<T> next = kernel_.next();
  reduction_.join(
      {next, std::min(next, channels_.safe()), channels_.join_round(reduction_.freight()),
       journal_.hand_in(rounds_) ? 1 : 0, kernel_.transitions(), kernel_.failure(),
       turns != nullptr ? turns->take_changes() : std::vector<Turns::Change>(), wish_to_pause()});
}

/// Returns whether the run is over, or has come to rest for a pause.
template <class T>
bool Protocol<T>::conclude(Tally<T>& tally) {
  const bool is_exact = tally.in_flight == 0;
  if (is_exact) tally.floor = tally.next;
  if (tally.failure) {
    // The failure's beat is run everywhere, in case a model with a lower id fails in it too.
    const Stamp<T>& failed = tally.failure->stamp;
    stop_ = std::min(stop_, {failed.time, failed.beat + 1});
    tally.floor = std::min(tally.floor, failed);
  }
  if (transport_.rank() == 0) release_records(tally);
  if (options_.speed > 0 && !pace_) {
    const bool is_resumed = !options_.checkpoints.resume.empty();
    pace_.emplace(options_.speed, is_resumed ? TimeTraits<T>::to_double(tally.floor.time) : 0);
  }
  if (is_exact && !(tally.next < stop_)) {
    if (pace_ && !tally.failure && !tally.next.is_never()) {
      const double end = options_.until.to_double();
      while (pace_->reached() < end && wish_to_pause() <= Pause::interval) pace_->approach(end);
    }
    tally.pause = Pause::none;
    return true;
  }
  // Under classic semantics the ranks rest only between steps. A failed run goes on to its end.
  const bool may_rest = !tally.failure && (options_.settings.semantics != Semantics::classic ||
                                           (is_exact && is_output_beat(tally.next.beat)));
  if (tally.pause != Pause::none && !may_rest && !tally.failure) {
    budget_ = 1;
    last_round_ -= round_interval;
  }
  const bool was_resting = pause_ != Pause::none;
  pause_ = may_rest ? std::max(pause_, tally.pause) : Pause::none;
  tally.pause = pause_;

  const bool was_needed = (is_exact && channels_.jump(tally.floor)) || channels_.safe().is_never();
  eager_rounds_ = was_needed || pause_ != Pause::none ? eagerness : std::max(0, eager_rounds_ - 1);
  if (Turns* const turns = kernel_.turns()) {
    turns->apply(tally.turn_changes);
    if (is_exact && pause_ == Pause::none) {
      kernel_.grant(tally.floor);
      gate_ = {tally.floor.time, output_beat_after(tally.floor.beat)};
    }
    eager_rounds_ = eagerness;
  }
  const Stamp<T>& settled = is_exact ? tally.next : tally.floor;
  for (; !marks_.empty() && marks_.front().stamp < settled; marks_.pop_front())
    bytes_settled_ = marks_.front().bytes;
  return was_resting && is_exact && pause_ != Pause::none;
}

template <class T>
void Protocol<T>::release_records(const Tally<T>& tally) {
  while (!journal_.has_all(rounds_, tally.record_packets)) handle(transport_.wait());
  guarded([&] {
    if (journal_.is_used()) journal_.release_before(exact(tally.floor));
    if (options_.on_progress && tally.floor < stop_) {
      options_.on_progress({TimeTraits<T>::to_double(tally.floor.time),
                            std::max<Beat>(0, tally.floor.beat / 2), tally.transitions});
    }
  });
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Protocol)

}  // namespace exadevs::detail
