#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/share.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace exadevs::detail {
namespace {

Index element_for(const LocalFan& fan, const void* value) {
  const Envelope& envelope = envelope_of(value);
  return fan.reach == LocalFan::Reach::partner ? envelope.sender - fan.first_sender
                                               : envelope.address;
}

bool is_near(const LocalFan& fan, Index element) {
  return element - fan.near.first < fan.near.size();
}

}  // namespace

Post::Post(const Share& share, const Routes& routes, Courier& courier)
    : hops_(routes.hops.data()),
      starts_(routes.starts.data()),
      fans_(routes.fans.data()),
      share_(share),
      routes_(routes),
      courier_(courier) {
  std::fill_n(nodes.extend(share.node_count()), share.node_count(), Node{0, 0, Node::no_timer});
  active.reserve(share.node_count());
  sorted_.reserve(1);
}

void Post::send_copy(Index port, const ValueType& type, const void* value) {
  void* stored = arena_.allocate(sizeof(Envelope), type.size, type.alignment);
  type.copy(stored, value);
  new (&envelope_of(stored)) Envelope{sender.id, none};
  if (type.destroy != nullptr) doomed_.push_back({stored, type.destroy});
  follow(hops_ + starts_[sender.route + port], hops_ + starts_[sender.route + port + 1], stored);
}

void Post::dispatch(Index number, void* value, bool may_move) {
  const LocalFan& fan = fans_[number];
  if (fan.reach == LocalFan::Reach::all) {
    for (Index at = fan.ranks.first; at != fan.ranks.last; ++at)
      courier_.ship(number, value, routes_.ranks[at]);
    if (fan.targets.empty()) return;
  } else {
    const Index element = element_for(fan, value);
    if (!is_near(fan, element)) {
      if (element >= fan.width) refuse_address(number, element);
      const FlatModel& model = share_.model();
      if (fan.reach == LocalFan::Reach::branch) {
        const Range behind = model.branches[fan.target + element];
        for (Index next = behind.first; next != behind.last; ++next) dispatch(next, value, false);
        return;
      }
      const Index rank =
          share_.placement().run_of(model.spans[fan.target].atomics.first + element).rank;
      if (rank != share_.rank()) return courier_.ship(number, value, rank);
    }
  }
  if (fan.is_delayed) return courier_.hold(number, value, may_move);
  deliver(number, value);
}

void Post::deliver(Index number, const void* value) {
  const LocalFan& fan = fans_[number];
  if (fan.reach != LocalFan::Reach::all)
    return deliver_to_element(fan, element_for(fan, value), value);
  for (Index at = fan.targets.first; at != fan.targets.last; ++at) {
    const Hop& target = routes_.targets[at];
    fill(target.first, target.count, target.port, value);
  }
}

inline void Post::deliver_to_element(const LocalFan& fan, Index element, const void* value) {
  NodeId node = fan.near_node + (element - fan.near.first);
  if (!is_near(fan, element)) {
    const Span& target = share_.model().spans[fan.target];
    const AtomicId id = target.atomics.first + element;
    node = share_.node_of(target.group, id, share_.placement().run_of(id));
  }
  fill(node, 1, fan.port, value);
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
  // Both sums wrap around: the outside comes first, and so do the parcels.
  const auto key = [this](const Link* link) {
    return std::tuple(link->port, static_cast<AtomicId>(envelope_of(link->value).sender + 1),
                      static_cast<Index>(link - links_.begin() - first_parcel_));
  };
  const auto precedes = [&](const Link* a, const Link* b) { return key(a) < key(b); };
  if (!std::is_sorted(first, first + count, precedes)) std::sort(first, first + count, precedes);
  return first;
}

void Post::note_sent(Index port, const void* value) { sent.push_back({sender.id, port, value}); }

void Post::destroy_values() {
  for (const Doomed& doomed : doomed_) doomed.destroy(doomed.value);
  doomed_.clear();
}

}  // namespace exadevs::detail
