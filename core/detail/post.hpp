#pragma once

#include <exadevs/core/detail/arena.hpp>
#include <exadevs/core/detail/buffer.hpp>
#include <exadevs/core/detail/ids.hpp>
#include <exadevs/core/detail/routes.hpp>
#include <exadevs/core/detail/value_type.hpp>

#include <new>
#include <vector>

namespace exadevs::detail {

/// Lies just before every message's value.
struct Envelope {
  AtomicId sender;
  /// The element that an addressed coupling picks, or `none`.
  Index address;
};

inline Envelope& envelope_of(const void* value) {
  return const_cast<Envelope*>(static_cast<const Envelope*>(value))[-1];
}

/// One message in one inbox. The value is stored once, however many receive it.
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
  /// `may_move` says that nothing else refers to the value.
  virtual void hold(Index fan, void* value, bool may_move) = 0;
  virtual void ship(Index fan, const void* value, Index rank) = 0;
};

/// Carries one step's messages from output ports to inboxes, and lists who is active in it.
class Post {
 public:
  struct Sender {
    AtomicId id;
    Index route;
    NodeId node;
  };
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

  template <class T, class Value>
  void send(Index port, Index address, Value&& value) {
    const Hop* hop = hops_ + starts_[sender.route + port];
    const Hop* const end = hops_ + starts_[sender.route + port + 1];
    if (hop == end && !is_watched) return;
    T* stored = new (arena_.allocate(sizeof(Envelope), sizeof(T), alignof(T)))
        T(std::forward<Value>(value));
    new (&envelope_of(stored)) Envelope{sender.id, address};
    if constexpr (!std::is_trivially_destructible_v<T>) {
      doomed_.push_back({stored, [](void* doomed) { static_cast<T*>(doomed)->~T(); }});
    }
    if (is_watched) [[unlikely]] {
      note_sent(port, stored);
    }
    follow(hop, end, stored);
  }
  void send_copy(Index port, const ValueType& type, const void* value);

  /// Delivers a message that the courier held or that came from another rank.
  void deliver(Index fan, const void* value);
  /// Marks where such messages begin: they were sent before those of this step.
  void begin_parcels() { first_parcel_ = static_cast<Index>(links_.size()); }

  /// An inbox in the order that models see: by port, by sender, and as sent.
  /// It is valid until the next call.
  const Link* const* sorted_inbox(Index last_link, Index count) {
    if (count != 1) return sort_inbox(last_link, count);
    sorted_[0] = &links_[last_link];
    return sorted_.begin();
  }

  void end_step() {
    if (!doomed_.empty()) destroy_values();
    arena_.reset();
    links_.clear();
  }

  Buffer<Node> nodes;
  /// The imminent nodes, then the others that have received something.
  Buffer<NodeId> active;
  Sender sender{};
  bool is_watched = false;
  std::vector<Sent> sent;

 private:
  struct Doomed {
    void* value;
    void (*destroy)(void*);
  };

  void follow(const Hop* hop, const Hop* end, void* value) {
    for (; hop != end; ++hop) {
      if (hop->count == 0) {
        dispatch(hop->first, value, hop->port != 0 && !is_watched);
      } else {
        fill(hop->first + (sender.node & hop->relative), hop->count, hop->port, value);
      }
    }
  }

  void fill(NodeId first, Index count, Index port, const void* value) {
    Link* link = links_.extend(count);
    auto number = static_cast<Index>(link - links_.begin());
    Node* node = &nodes[first];
    NodeId id = first;
    do {
      *link++ = {value, std::exchange(node->last_link, number++), port};
      if (node->load++ == 0) active.push_reserved(id);
      ++node;
    } while (++id != first + count);
  }

  void dispatch(Index fan, void* value, bool may_move);
  void deliver_to_element(const LocalFan& fan, Index element, const void* value);
  [[noreturn]] void refuse_address(Index fan, Index address) const;
  const Link* const* sort_inbox(Index last_link, Index count);
  void note_sent(Index port, const void* value);
  void destroy_values();

  const Hop* hops_;
  const Index* starts_;
  Arena arena_;
  Buffer<Link> links_;
  Buffer<Doomed> doomed_;
  Buffer<const Link*> sorted_;
  Index first_parcel_ = 0;
  const LocalFan* fans_;
  const Share& share_;
  const Routes& routes_;
  Courier& courier_;
};

}  // namespace exadevs::detail
