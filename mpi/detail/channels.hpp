#pragma once

#include <exadevs/core/detail/kernel.hpp>
#include <exadevs/mpi/detail/freight.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include <map>
#include <string>
#include <vector>

namespace exadevs::detail {

/// A rank's traffic with its neighbours: batches of messages, and promises.
///
/// A promise is a stamp before which the rank gives no output that leaves it. With the channel's
/// lookahead added, it bounds the stamps of all messages that are still to come on that channel.
template <class T>
class Channels {
 public:
  Channels(Kernel<T>& kernel, const Share& share, Transport& transport);

  /// No message with an earlier stamp can still arrive.
  const Stamp<T>& safe();
  /// Whether a promise may have moved that since it was last asked for.
  bool has_news() const { return bounds_are_stale_; }
  /// When the last promise should be renewed: a little before the neighbours have used it up.
  Stamp<T> renewal();

  /// Sends the kernel's outboxes, and a new promise where one is due. `work` is what the kernel
  /// has spent since the last call.
  void publish(std::size_t work);

  void receive(Index from, Reader body);

  /// Joins a round: the batches sent before it, less those received that were sent before it.
  /// Summed over the ranks, zero means that no message was in flight across the round.
  std::int64_t join_round(Freight& freight);
  /// Takes in that nothing on any rank happens before `stamp`. Returns whether that lies beyond
  /// what some promise allowed.
  bool jump(const Stamp<T>& stamp);

  /// Ends each outgoing channel, and counts the incoming ones that have ended.
  void say_farewell();
  void hear_farewell() { ++farewells_; }
  bool is_closed() const { return farewells_ == upstream_.size(); }

  std::uint64_t bytes_sent() const { return bytes_sent_; }

 private:
  struct Upstream {
    Index rank;
    bool relays;
    T lookahead;
    Stamp<T> bound;
    std::uint32_t packets = 0;
    /// By number, those that came before their turn, as some go as freight and others do not.
    std::map<std::uint32_t, std::string> early = {};
  };
  struct Downstream {
    Index rank;
    /// The number of the promise it last got.
    std::uint64_t promised = 0;
    std::uint32_t packets = 0;
  };

  void take(Upstream& channel, Reader body);
  bool raise(Upstream& channel, const Stamp<T>& promise);
  bool may_promise_alone();
  /// Given `freight`, these two put short packets there.
  void send_outboxes(Freight* freight = nullptr);
  void send(Downstream& channel, Freight* freight = nullptr);

  Kernel<T>& kernel_;
  Transport& transport_;
  /// Both in order of rank.
  std::vector<Upstream> upstream_;
  std::vector<Downstream> downstream_;
  /// Most of the least lookahead; the rest covers the time that a packet takes.
  T stride_;

  Stamp<T> safe_;
  /// The same, over the channels whose messages can lead to one from this rank.
  Stamp<T> relayed_;
  /// The channels that set those two; only their promises can move them.
  const Upstream* safe_holder_ = nullptr;
  const Upstream* relayed_holder_ = nullptr;
  bool bounds_are_stale_ = true;

  Stamp<T> promise_;
  std::uint64_t promises_ = 0;
  std::uint64_t promised_to_all_ = 0;
  std::size_t work_since_promise_ = 0;
  std::size_t work_since_sending_ = 0;
  /// How many more idle ranks may pass on the news behind the next promise.
  std::uint8_t reach_ = 0;

  std::uint32_t rounds_joined_ = 0;
  std::int64_t unreceived_ = 0;
  std::int64_t received_early_ = 0;
  std::size_t farewells_ = 0;
  std::uint64_t bytes_sent_ = 0;
  Writer head_;
};

}  // namespace exadevs::detail
