#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/share.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace exadevs::detail {
Post::Post(const Share& share, const Routes& routes, Courier& courier)
    : nodes(share.node_count()),
      active(share.node_count()),
      starts_(routes.starts.data()),
      links_(share.node_count()),
      fans_(routes.fans.data()),
      share_(share),
      routes_(routes),
      courier_(courier) {
  std::fill_n(nodes.extend(share.node_count()), share.node_count(), Node{0, 0, Node::no_timer});

  sorted_.reserve(1);
}

void Post::send_copy(Index port, const ValueType& type, const void* value) {
  void* stored = arena_.allocate(sizeof(Envelope), type.size, type.alignment);
  type.copy(stored, value);
  new (&envelope_of(stored)) Envelope{sender_.id, none};
  if (type.destroy != nullptr) doomed_.push_back({stored, type.destroy});
  if (const Hop* hop = sender_.routes[port]) follow(hop, stored, nullptr);
}

void Post::fill_many(const Hop& hop, const void* value) {
  fill(hop.first, hop.count, hop.port, value);
}

/// Out of line, so that the path of a delayed message needs no stack frame.
[[gnu::noinline]] void Post::deliver_now(Index number, const void* value) {
  deliver(number, value);
}

inline void Post::keep_here(Index number, void* value, const void* delay, bool may_move) {
  if (delay != nullptr || fans_[number].is_delayed)
    return courier_.hold(number, value, delay, may_move & !is_watched);
  deliver_now(number, value);
}

void Post::dispatch(Index number, void* value, const void* delay, bool may_move) {
  const LocalFan& fan = fans_[number];
  if (element_for(fan, value) - fan.near.first < fan.near.size())
    return keep_here(number, value, delay, may_move);
  dispatch_widely(number, value, delay, may_move);
}

[[gnu::noinline]] void Post::dispatch_widely(Index number, void* value, const void* delay,
                                             bool may_move) {
  const LocalFan& fan = fans_[number];
  if (fan.reach == LocalFan::Reach::all) {
    for (Index at = fan.ranks.first; at != fan.ranks.last; ++at)
      courier_.ship(number, value, delay, routes_.ranks[at]);
    if (!fan.targets.empty()) keep_here(number, value, delay, may_move);
    return;
  }
  const Index element = element_for(fan, value);
  if (element >= fan.width) refuse_address(number, element);
  const FlatModel& model = share_.model();
  if (fan.reach == LocalFan::Reach::branch) {
    const Range behind = model.branches[fan.target + element];
    for (Index next = behind.first; next != behind.last; ++next)
      dispatch(next, value, delay, false);
    return;
  }
  const Index rank =
      share_.placement().run_of(model.spans[fan.target].atomics.first + element).rank;
  if (rank != share_.rank()) return courier_.ship(number, value, delay, rank);
  keep_here(number, value, delay, may_move);
}

void Post::deliver_widely(const LocalFan& fan, const void* value) {
  if (fan.reach == LocalFan::Reach::all) {
    for (Index at = fan.targets.first; at != fan.targets.last; ++at) {
      const Hop& target = routes_.targets[at];
      fill(target.first, target.count, target.port, value);
    }
    return;
  }
  fill(far_node(fan, value), 1, fan.port, value);
}

NodeId Post::far_node(const LocalFan& fan, const void* value) const {
  const Span& target = share_.model().spans[fan.target];
  const AtomicId id = target.atomics.first + element_for(fan, value);
  return share_.node_of(target.group, id, share_.placement().run_of(id));
}

std::vector<Hop> Post::targets_of(Index number, const void* value) const {
  const LocalFan& fan = fans_[number];
  if (fan.reach != LocalFan::Reach::all) return {{far_node(fan, value), 1, fan.port, 0}};
  return {routes_.targets.begin() + fan.targets.first, routes_.targets.begin() + fan.targets.last};
}

void Post::mute(bool is_muted) {
  no_routes_.resize(routes_.starts.size());
  starts_ = is_muted ? no_routes_.data() : routes_.starts.data();
}

void Post::refuse_address(Index fan, Index address) const {
  if (address == none) {
    throw std::out_of_range(
        "a message on an addressed coupling has no address; send it with send_to");
  }
  throw std::out_of_range(fmt::format("a message is addressed to element {} of an array of {}",
                                      address, fans_[fan].width));
}

const Link* const* Post::sort_inbox(Index last_link, Index count) {
  sorted_.clear();
  const Link** first = sorted_.extend(count);
  for (Index left = count, at = last_link; left-- > 0; at = links_[at].previous)
    first[left] = &links_[at];
  // The outside, whose id wraps around, comes first; a sender's parcels precede what it sent now.
  const auto key = [this](const Link* link) {
    const auto number = static_cast<Index>(link - links_.begin());
    const std::uint64_t order = number >= first_parcel_
                                    ? static_cast<const Label*>(link->value)[-1].sequence
                                    : std::uint64_t{1} << 63 | number;
    return std::tuple(link->port, static_cast<AtomicId>(envelope_of(link->value).sender + 1),
                      order);
  };
  const auto precedes = [&](const Link* a, const Link* b) { return key(a) < key(b); };
  if (!std::is_sorted(first, first + count, precedes)) std::sort(first, first + count, precedes);
  return first;
}

void Post::note_sent(Index port, const void* value) { sent.push_back({sender_.id, port, value}); }

void Post::destroy_values() {
  for (const Doomed& doomed : doomed_) doomed.destroy(doomed.value);
  doomed_.clear();
}

}  // namespace exadevs::detail
