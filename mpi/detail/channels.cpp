#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/mpi/detail/channels.hpp>
#include <exadevs/mpi/detail/packet_kind.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

/// Idle ranks pass a promise on only this far, or a cycle of them would creep on for ever.
constexpr std::uint8_t full_reach = 3;
/// With more neighbours than this, a round is cheaper than a packet to each, so between rounds a
/// rank sends only after enough work to pay for the packets.
constexpr std::size_t few_neighbours = 8;
constexpr std::size_t work_per_packet = 1024;
/// A longer batch costs less as a packet of its own than copied at each stage of a round.
constexpr std::size_t max_freight_bytes = 2048;

template <class Channel>
Channel& channel_of(std::vector<Channel>& channels, Index rank) {
  return *std::partition_point(channels.begin(), channels.end(),
                               [rank](const Channel& one) { return one.rank < rank; });
}

/// No message that is sent at `stamp` or later arrives before this.
template <class T>
Stamp<T> earliest_arrival(const Stamp<T>& stamp, const T& delay) {
  if constexpr (std::is_same_v<T, Time>) {
    return stamp.arrival(delay);
  } else {
    const T time = TimeTraits<T>::sum_at_least(stamp.time, delay);
    return stamp.time < time ? Stamp<T>{time, 1} : stamp.arrival(T{});
  }
}

template <class T>
T stride_for(const Time& lookahead) {
  // Not every time type has fifths.
  for (const Time& part : {Time::ratio(4, 5), Time::ratio(3, 4)}) {
    try {
      return TimeTraits<T>::from_exact(lookahead * part);
    } catch (const TimeError&) {
    }
  }
  return TimeTraits<T>::from_exact(lookahead);
}

}  // namespace

template <class T>
Channels<T>::Channels(Kernel<T>& kernel, const Share& share, Transport& transport)
    : kernel_(kernel), transport_(transport), stride_(TimeTraits<T>::infinity()) {
  const auto lookahead_of = [&share](const Channel& channel) {
    return TimeTraits<T>::from_exact(share.model().delays[channel.lookahead]);
  };
  for (const auto& [rank, channel] : share.upstream()) {
    upstream_.push_back({rank, channel.relays, lookahead_of(channel),
                         earliest_arrival(promise_, lookahead_of(channel))});
  }
  for (const auto& [rank, channel] : share.downstream()) {
    downstream_.push_back({rank});
    stride_ = std::min(stride_, stride_for<T>(share.model().delays[channel.lookahead]));
  }
}

template <class T>
const Stamp<T>& Channels<T>::safe() {
  if (std::exchange(bounds_are_stale_, false)) {
    safe_ = relayed_ = Stamp<T>::never();
    for (const Upstream& channel : upstream_) {
      // Of equals the last holds, as promises tend to arrive in order of rank.
      if (!(safe_ < channel.bound))
        std::tie(safe_, safe_holder_) = std::pair(channel.bound, &channel);
      if (channel.relays && !(relayed_ < channel.bound))
        std::tie(relayed_, relayed_holder_) = std::pair(channel.bound, &channel);
    }
  }
  return safe_;
}

template <class T>
Stamp<T> Channels<T>::renewal() {
  TimeTraits<T>::match(stride_, promise_.time);
  return earliest_arrival(promise_, stride_);
}

template <class T>
void Channels<T>::publish(std::size_t work) {
  if (downstream_.empty()) return;
  if (work != 0) reach_ = full_reach;
  work_since_promise_ += work;
  work_since_sending_ += work;
  safe();
  if (Stamp<T> promise = std::min(kernel_.next_exposed(), relayed_); promise_ < promise) {
    promise_ = std::move(promise);
    ++promises_;
  }
  // Joining a round sends what is held back here, so nothing waits for long.
  const bool has_many = downstream_.size() > few_neighbours && !promise_.is_never();
  if (has_many && work_since_sending_ < work_per_packet * kernel_.addressees().size()) return;
  send_outboxes();

  if (promised_to_all_ == promises_ || !may_promise_alone()) return;
  for (Downstream& channel : downstream_) {
    if (channel.promised != promises_) send(channel);
  }
  promised_to_all_ = promises_;
  work_since_promise_ = 0;
  reach_ = 0;
}

template <class T>
void Channels<T>::send_outboxes(Freight* freight) {
  for (const Index rank : kernel_.addressees()) send(channel_of(downstream_, rank), freight);
  kernel_.addressees().clear();
  work_since_sending_ = 0;
}

template <class T>
bool Channels<T>::may_promise_alone() {
  if (promise_.is_never()) return true;
  if (downstream_.size() <= few_neighbours) return reach_ != 0;
  return work_since_promise_ >= work_per_packet * downstream_.size();
}

template <class T>
void Channels<T>::send(Downstream& channel, Freight* freight) {
  Writer& messages = kernel_.outbox(channel.rank);
  head_.clear();
  head_.put(PacketKind::promise);
  head_.put(channel.packets++);
  head_.put(reach_);
  head_.put(rounds_joined_);
  encode(head_, promise_);
  if (freight != nullptr && messages.size() <= max_freight_bytes) {
    freight->add(channel.rank, head_.view(), messages.view());
  } else {
    transport_.send(channel.rank, head_.view(), messages.view());
  }
  channel.promised = promises_;
  unreceived_ += messages.empty() ? 0 : 1;
  bytes_sent_ += head_.size() + messages.size();
  messages.clear();
}

template <class T>
void Channels<T>::receive(Index from, Reader body) {
  Upstream& channel = channel_of(upstream_, from);
  if (const auto number = body.get<std::uint32_t>(); number != channel.packets) {
    channel.early.emplace(number, body.rest());
    return;
  }
  take(channel, body);
  while (const auto next = channel.early.extract(++channel.packets))
    take(channel, Reader(next.mapped()));
}

template <class T>
void Channels<T>::take(Upstream& channel, Reader body) {
  const auto reach = body.get<std::uint8_t>();
  const auto round = body.get<std::uint32_t>();
  if (raise(channel, decoded<Stamp<T>>(body)) && reach > reach_) reach_ = reach - 1;
  if (body.empty()) return;
  if (round == rounds_joined_ + 1) {
    ++received_early_;
  } else {
    --unreceived_;
  }
  kernel_.receive(channel.rank, body);
}

template <class T>
bool Channels<T>::raise(Upstream& channel, const Stamp<T>& promise) {
  TimeTraits<T>::match(channel.lookahead, promise.time);
  Stamp<T> bound = earliest_arrival(promise, channel.lookahead);
  if (!(channel.bound < bound)) return false;
  channel.bound = std::move(bound);
  bounds_are_stale_ |= &channel == safe_holder_ || &channel == relayed_holder_;
  return true;
}

template <class T>
std::int64_t Channels<T>::join_round(Freight& freight) {
  send_outboxes(kernel_.addressees().size() > few_neighbours ? &freight : nullptr);
  ++rounds_joined_;
  return std::exchange(unreceived_, unreceived_ - std::exchange(received_early_, 0));
}

template <class T>
bool Channels<T>::jump(const Stamp<T>& stamp) {
  bool is_news = false;
  for (Upstream& channel : upstream_) {
    is_news |= !(stamp < channel.bound);
    raise(channel, stamp);
  }
  promise_ = std::max(promise_, stamp);
  reach_ = std::max<std::uint8_t>(reach_, 1);
  return is_news;
}

template <class T>
void Channels<T>::say_farewell() {
  head_.clear();
  head_.put(PacketKind::farewell);
  for (const Downstream& channel : downstream_) transport_.send(channel.rank, head_.view(), {});
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Channels)

}  // namespace exadevs::detail
