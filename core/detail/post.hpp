#pragma once

#include <exadevs/core/detail/arena.hpp>
#include <exadevs/core/detail/buffer.hpp>
#include <exadevs/core/detail/ids.hpp>
#include <exadevs/core/detail/routes.hpp>
#include <exadevs/core/detail/value_type.hpp>

#include <new>
#include <span>
#include <vector>

namespace exadevs::detail {

/// Lies just before every message's value.
struct Envelope {
  AtomicId sender;
  /// The element that an addressed coupling picks, or `none`.
  Index address;
};

/// Lies just before the value of a message that was in flight.
struct Label {
  /// Rises in the order in which a rank took such messages in, which is each sender's order.
  std::uint64_t sequence;
  Envelope envelope;
};

inline Envelope& envelope_of(const void* value) {
  return const_cast<Envelope*>(static_cast<const Envelope*>(value))[-1];
}

/// One message in an inbox. The value is stored once, however many receive it, and inboxes with the
/// same messages may share their links.
struct Link {
  const void* value;
  Index previous;
  Index port;
};

/// What the kernel knows of an atomic, whatever its type.
struct Node {
  static constexpr Index imminent = Index{1} << 31;
  static constexpr std::uint64_t no_timer = ~std::uint64_t{0};

  /// The end of the inbox, a list that runs backwards through Link::previous.
  Index last_link;
  /// The number of messages in the inbox, plus the `imminent` bit. Zero while not active.
  Index load;
  /// The event list's key for its next internal event.
  std::uint64_t timer;

  Index messages() const { return load & ~imminent; }
  bool is_imminent() const { return (load & imminent) != 0; }
};

/// Takes the messages that do not arrive on this rank in this step.
class Courier {
 public:
  virtual ~Courier() = default;
  /// `delay` is null, or points to the message's own delay in the model's time type.
  /// `may_move` says that nothing else refers to the value.
  virtual void hold(Index fan, void* value, const void* delay, bool may_move) = 0;
  virtual void ship(Index fan, const void* value, const void* delay, Index rank) = 0;
};

/// Carries one step's messages from output ports to inboxes, and lists who is active in it.
class Post {
 public:
  /// A message as it was sent, kept for observers.
  struct Sent {
    AtomicId sender;
    Index port;
    const void* value;
  };

  Post(const Share& share, const Routes& routes, Courier& courier);
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  ~Post() { end_step(); }

  /// Whose output function runs next.
  void begin_output(AtomicId id, Index route, NodeId node) {
    sender_ = {starts_ + route, id, node};
  }

  template <class T, class Value>
  [[gnu::always_inline]] void send(Index port, Index address, Value&& value,
                                   const void* delay = nullptr) {
    const Hop* const hop = sender_.routes[port];
    if (hop == nullptr && !is_watched) return;
    T* stored = new (arena_.allocate(sizeof(Envelope), sizeof(T), alignof(T)))
        T(std::forward<Value>(value));
    new (&envelope_of(stored)) Envelope{sender_.id, address};
    if constexpr (!std::is_trivially_destructible_v<T>) {
      doomed_.push_back({stored, [](void* doomed) { static_cast<T*>(doomed)->~T(); }});
    }
    if (is_watched) [[unlikely]] {
      note_sent(port, stored);
      if (hop == nullptr) return;
    }
    follow(hop, stored, delay);
  }
  void send_copy(Index port, const ValueType& type, const void* value);
  /// Until this call, inboxes may lack the latest messages.
  void end_outputs() {
    if (!gathered_.empty()) spread_gathered();
  }

  /// Delivers a message that the courier held or that came from another rank.
  void deliver(Index number, const void* value) {
    const NodeId node = receiver(number, value);
    if (node == outside_node) return deliver_widely(fans_[number], value);
    fill(node, fans_[number].port, value);
  }

  /// The node that such a message is for, if there is just one and it is quickly found.
  NodeId receiver(Index number, const void* value) const {
    const LocalFan& fan = fans_[number];
    const Index offset = element_for(fan, value) - fan.near.first;
    return offset < fan.near.size() ? fan.near_node + offset : outside_node;
  }
  /// Marks where such messages begin: they were sent before those of this step.
  void begin_parcels() { first_parcel_ = static_cast<Index>(links_.size()); }

  /// An inbox in the order that models see: by port, by sender, and as sent.
  /// It is valid until the next call.
  const Link* const* sorted_inbox(Index last_link, Index count) {
    if (count != 1) return sort_inbox(last_link, count);
    sorted_[0] = &links_[last_link];
    return sorted_.begin();
  }

  // For checkpoints.
  /// Whom deliver() would reach.
  std::vector<Hop> targets_of(Index number, const void* value) const;
  const Link* const* inbox_before_parcels(Index last_link, Index count) {
    begin_parcels();
    return sorted_inbox(last_link, count);
  }
  void reread_fans() { fans_ = routes_.fans.data(); }
  /// While muted, what is sent goes to observers only.
  void mute(bool is_muted);

  void end_step() {
    if (!doomed_.empty()) destroy_values();
    arena_.reset();
    links_.clear();
  }

  Buffer<Node> nodes;
  /// The imminent nodes, then the others that have received something.
  Buffer<NodeId> active;

  bool is_watched = false;
  std::vector<Sent> sent;

 private:
  struct Sender {
    const Hop* const* routes;
    AtomicId id;
    NodeId node;
  };
  struct Doomed {
    void* value;
    void (*destroy)(void*);
  };

  static Index element_for(const LocalFan& fan, const void* value) {
    const Envelope& envelope = envelope_of(value);
    return fan.reach == LocalFan::Reach::partner ? envelope.sender - fan.first_sender
                                                 : envelope.address;
  }

  [[gnu::always_inline]] void follow(const Hop* hop, void* value, const void* delay) {
    do {
      if (hop->count == 0 || delay != nullptr) {
        if (hop->fan != none) dispatch(hop->fan, value, delay, hop->is_only);
      } else if (hop->count == 1) {
        fill(hop->first + (sender_.node & hop->relative), hop->port, value);
      } else {
        gather({hop, 1}, value);
      }
    } while (!hop++->is_last);
  }

  [[gnu::always_inline]] void fill(NodeId id, Index port, const void* value) {
    Link* const link = links_.extend(1);
    const auto number = static_cast<Index>(link - links_.begin());
    Node& node = nodes[id];
    *link = {value, std::exchange(node.last_link, number), port};
    if (node.load++ == 0) active.push_reserved(id);
  }

  /// Messages in a row for the same targets are spread together, so that N senders and M receivers
  /// cost N + M.
  void gather(std::span<const Hop> targets, const void* value);
  void spread_gathered();
  void spread(std::span<const Hop> targets, std::span<const void* const> values);
  Index append_links(Index previous, Index port, std::span<const void* const> values);
  std::span<const Hop> all_targets(const LocalFan& fan) const {
    return {routes_.targets.data() + fan.targets.first, fan.targets.size()};
  }

  void dispatch(Index number, void* value, const void* delay, bool may_move);
  void dispatch_widely(Index number, void* value, const void* delay, bool may_move);
  void keep_here(Index number, void* value, const void* delay, bool may_move);
  void deliver_now(Index number, const void* value);
  NodeId far_node(const LocalFan& fan, const void* value) const;
  void deliver_widely(const LocalFan& fan, const void* value);
  [[noreturn]] void refuse_address(Index fan, Index address) const;
  const Link* const* sort_inbox(Index last_link, Index count);
  void note_sent(Index port, const void* value);
  void destroy_values();

  Sender sender_{};
  const Hop* const* starts_;
  Arena arena_;
  Buffer<Link> links_;
  Buffer<Doomed> doomed_;
  Buffer<const Link*> sorted_;
  Buffer<const void*> gathered_;
  std::span<const Hop> gathered_for_;
  Index first_parcel_ = 0;
  std::vector<const Hop*> no_routes_;
  const LocalFan* fans_;
  const Share& share_;
  const Routes& routes_;
  Courier& courier_;
};

}  // namespace exadevs::detail
