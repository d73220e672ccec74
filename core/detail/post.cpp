#include <exadevs/core/detail/outlet.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/share.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace exadevs::detail {
namespace {

/// A broadcast needs just one, so a large model need not have many.
constexpr std::size_t first_links = 4096;

const Outlet* outlet_of(const LocalFan& fan, const FlatModel& model) {
  if (fan.reach != LocalFan::Reach::addressed) return nullptr;
  const Group& group = model.groups[model.spans[fan.target].group];
  return dynamic_cast<const Outlet*>(group.member->atomics.get());
}

}  // namespace

Post::Post(const Share& share, const Routes& routes, Courier& courier)
    : nodes(share.node_count()),
      active(share.node_count()),
      starts_(routes.starts.data()),
      links_(first_links),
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

void Post::gather(std::span<const Hop> targets, const void* value) {
  if (targets.data() != gathered_for_.data()) end_outputs();
  gathered_for_ = targets;
  gathered_.push_back(value);
}

void Post::spread_gathered() {
  spread(gathered_for_, {gathered_.begin(), gathered_.size()});
  gathered_.clear();
}

void Post::spread(std::span<const Hop> targets, std::span<const void* const> values) {
  const auto count = static_cast<Index>(values.size());
  // Locals, as the stores below might otherwise alias the members.
  NodeId* listed = active.end();
  Node* const all = nodes.begin();
  // An inbox that ended like the one before it does so again. At first, none is like it.
  Index old_end = 0;
  Index new_end = none;
  Index port = 0;
  for (const Hop target : targets) {
    if (std::exchange(port, target.port) != target.port) new_end = none;
    for (NodeId id = target.first; id != target.first + target.count; ++id) {
      Node& node = all[id];
      const Index end = node.messages() == 0 ? none : node.last_link;
      if (end != old_end || new_end == none) new_end = append_links(old_end = end, port, values);
      if (node.load == 0) *listed++ = id;
      node.last_link = new_end;
      node.load += count;
    }
  }
  active.truncate(listed);
}

inline Index Post::append_links(Index previous, Index port, std::span<const void* const> values) {
  Link* link = links_.extend(values.size());
  auto number = static_cast<Index>(link - links_.begin());
  for (const void* value : values) *link++ = {value, std::exchange(previous, number++), port};
  return previous;
}

/// Out of line, so that the path of a delayed message needs no stack frame.
[[gnu::noinline]] void Post::deliver_now(Index number, const void* value) {
  const LocalFan& fan = fans_[number];
  fan.reach == LocalFan::Reach::all ? gather(all_targets(fan), value) : deliver(number, value);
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
  const FlatModel& model = share_.model();
  if (element >= fan.width) [[unlikely]] {
    const Outlet* const outlet = outlet_of(fan, model);
    if (outlet == nullptr) refuse_address(number, element);
    const Index input = model.spans[fan.target].port;
    if (sender_.routes[outlet->onward_port(input)] != nullptr)
      outlet->send_on(*this, input, value, delay);
    return;
  }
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
  if (fan.reach == LocalFan::Reach::all) return spread(all_targets(fan), {&value, 1});
  fill(far_node(fan, value), fan.port, value);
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
  const auto source = [](const Link* link) {
    return std::pair(link->port, static_cast<AtomicId>(envelope_of(link->value).sender + 1));
  };
  const auto order = [this](const Link* link) {
    return link >= links_.begin() + first_parcel_
               ? static_cast<const Label*>(link->value)[-1].sequence
               : std::uint64_t{1} << 63 | arena_.position_of(link->value);
  };
  const auto precedes = [&](const Link* a, const Link* b) {
    return source(a) != source(b) ? source(a) < source(b) : order(a) < order(b);
  };
  if (!std::is_sorted(first, first + count, precedes)) std::sort(first, first + count, precedes);
  return first;
}

void Post::note_sent(Index port, const void* value) { sent.push_back({sender_.id, port, value}); }

void Post::destroy_values() {
  for (const Doomed& doomed : doomed_) doomed.destroy(doomed.value);
  doomed_.clear();
}

}  // namespace exadevs::detail
