#include <exadevs/core/detail/share.hpp>

#include <set>
#include <tuple>

namespace exadevs::detail {
namespace {

void note(std::map<Index, Channel>& channels, const std::vector<Index>& ranks, Index delay,
          bool relays) {
  for (const Index rank : ranks) {
    Channel& channel = channels[rank];
    channel = {std::min(channel.lookahead, delay), channel.relays || relays};
  }
}

/// Equal for members whose atomics can share one Ports object.
std::string port_signature(const Interface& interface) {
  std::string signature;
  for (const auto* ports : {&interface.inputs, &interface.outputs}) {
    for (const PortInfo& port : *ports)
      signature += port.name + '\0' + port.type->id->name() + '\0';
    signature += '\n';
  }
  return signature;
}

}  // namespace

Share::Share(const FlatModel& model, const Placement& placement, Index rank)
    : model_(model), placement_(placement), rank_(rank), exposed_groups_(model.groups.size()) {
  placement.for_each_run({0, model.size()}, [&](Range part, Index owner) {
    if (owner == rank) own_runs_.push_back(&placement.run_of(part.first));
    return true;
  });
  if (placement.ranks() > 1) {
    find_exposed(find_downstream());
    find_upstream();
  }
  plan_pools();
}

Index Share::own_before(AtomicId id) const {
  const auto after = std::partition_point(own_runs_.begin(), own_runs_.end(),
                                          [id](auto* run) { return run->first < id; });
  if (after == own_runs_.begin()) return 0;
  const Placement::Run& run = *after[-1];
  return run.before + (std::min(id, run.last()) - run.first);
}

bool Share::owns_any(std::span<const Span> spans) const {
  return std::any_of(spans.begin(), spans.end(),
                     [&](const Span& span) { return own_count(span.atomics) != 0; });
}

NodeId Share::node_of(AtomicId id) const {
  return node_of(static_cast<Index>(&model_.group_of(id) - model_.groups.data()), id,
                 placement_.run_of(id));
}

Range Share::nodes_of(const Span& span) const {
  const Index shift = node_shift_[span.group];
  return {own_before(span.atomics.first) + shift, own_before(span.atomics.last) + shift};
}

std::vector<Index> Share::other_ranks(std::span<const Span> spans) const {
  std::set<Index> ranks{rank_};
  for (const Span& span : spans) {
    placement_.for_each_run(span.atomics, [&](Range /*part*/, Index rank) {
      ranks.insert(rank);
      return ranks.size() < placement_.ranks();
    });
  }
  ranks.erase(rank_);
  return {ranks.begin(), ranks.end()};
}

/// For a pairwise coupling: the owners of the partners of this rank's atomics.
std::vector<Index> Share::partner_ranks(const Span& own_side, const Span& other_side) const {
  const Index offset = other_side.atomics.first - own_side.atomics.first;
  std::vector<Span> partners;
  placement_.for_each_run(own_side.atomics, [&](Range part, Index rank) {
    if (rank == rank_) partners.push_back({.atomics = {part.first + offset, part.last + offset}});
    return true;
  });
  return other_ranks(partners);
}

std::vector<Index> Share::other_ranks(const Fan& fan) const {
  std::vector<Index> ranks;
  if (placement_.ranks() == 1) return ranks;
  if (fan.kind == Fan::Kind::pair) {
    return partner_ranks(model_.spans[model_.bundles[fan.bundle].sources.first],
                         model_.spans[fan.targets.first]);
  }
  if (fan.leads_to_atomics()) return other_ranks(model_.spans_in(fan.targets));
  for (Index rank = 0; fan.kind == Fan::Kind::halt && rank < placement_.ranks(); ++rank) {
    if (rank != rank_) ranks.push_back(rank);
  }
  return ranks;
}

/// Returns which bundles lead straight out of this rank.
std::vector<bool> Share::find_downstream() {
  std::vector<bool> leaving(model_.bundles.size());
  for (Index number = 0; number < model_.bundles.size(); ++number) {
    const Bundle& bundle = model_.bundles[number];
    if (!sends(bundle)) continue;
    for (Index fan = bundle.direct.first; fan < bundle.last_fan; ++fan) {
      const std::vector<Index> ranks = other_ranks(model_.fans[fan]);
      if (ranks.empty()) continue;
      note(downstream_, ranks, model_.fans[fan].delay, false);
      leaving[number] = true;
      if (bundle.type->decode == nullptr) uncuttable_fan_ = std::min(uncuttable_fan_, fan);
    }
  }
  return leaving;
}

void Share::find_exposed(std::vector<bool> exposed_bundles) {
  std::multimap<Index, Index> bundles_into_group;
  for (const Fan& fan : model_.fans) {
    if (!fan.leads_to_atomics()) continue;
    for (const Span& span : model_.spans_in(fan.targets)) {
      if (own_count(span.atomics) != 0) bundles_into_group.emplace(span.group, fan.bundle);
    }
  }
  std::vector<Index> pending;
  for (Index bundle = 0; bundle < exposed_bundles.size(); ++bundle) {
    if (exposed_bundles[bundle]) pending.push_back(bundle);
  }
  while (!pending.empty()) {
    const Bundle& bundle = model_.bundles[pending.back()];
    pending.pop_back();
    for (const Span& source : model_.spans_in(bundle.sources)) {
      if (own_count(source.atomics) == 0 || exposed_groups_[source.group]) continue;
      exposed_groups_[source.group] = true;
      for (auto [at, end] = bundles_into_group.equal_range(source.group); at != end; ++at) {
        if (!exposed_bundles[at->second]) pending.push_back(at->second);
        exposed_bundles[at->second] = true;
      }
    }
  }
}

void Share::find_upstream() {
  for (const Bundle& bundle : model_.bundles) {
    const auto sources = model_.spans_in(bundle.sources);
    Channel reached;
    for (Index number = bundle.direct.first; number < bundle.last_fan; ++number) {
      const Fan& fan = model_.fans[number];
      if (fan.kind == Fan::Kind::halt) reached.lookahead = 0;
      if (!fan.leads_to_atomics()) continue;
      for (const Span& span : model_.spans_in(fan.targets)) {
        if (own_count(span.atomics) == 0) continue;
        reached = {std::min(reached.lookahead, fan.delay),
                   reached.relays || exposed_groups_[span.group]};
      }
    }
    if (reached.lookahead == none) continue;
    const Fan& first = model_.fans[bundle.direct.first];
    const std::vector<Index> senders =
        first.kind == Fan::Kind::pair
            ? partner_ranks(model_.spans[first.targets.first], sources.front())
            : other_ranks(sources);
    note(upstream_, senders, reached.lookahead, reached.relays);
  }
}

void Share::plan_pools() {
  group_pool_.assign(model_.groups.size(), none);
  node_shift_.assign(model_.groups.size(), 0);
  for (const bool exposed : {false, true}) {
    if (exposed) first_exposed_ = node_count_;
    // Not by typeid, to which classes of one name in two loaded libraries are the same.
    std::map<std::pair<const ValueType*, std::string>, Index> pool_numbers;
    std::map<std::pair<const ValueType*, const Interface*>, Index> known;
    std::map<Index, std::vector<Index>> groups_of_pool;
    for (Index number = 0; number < model_.groups.size(); ++number) {
      const Group& group = model_.groups[number];
      if (exposed_groups_[number] != exposed || own_count(group.atomics) == 0) continue;
      const Member& member = *group.member;
      const ValueType* const type = &member.atomics->state();
      const auto [pool, is_new] = known.try_emplace({type, member.interface.get()});
      if (is_new) {
        const auto next = static_cast<Index>(pools_.size());
        pool->second =
            pool_numbers.try_emplace({type, port_signature(*member.interface)}, next).first->second;
        if (pool->second == next) pools_.push_back({member.atomics.get(), exposed});
      }
      group_pool_[number] = pool->second;
      groups_of_pool[pool->second].push_back(number);
    }
    for (const auto& [pool, groups] : groups_of_pool) {
      pools_[pool].nodes.first = node_count_;
      for (const Index group : groups) {
        const Range atomics = model_.groups[group].atomics;
        node_shift_[group] = node_count_ - own_before(atomics.first);
        node_count_ += own_count(atomics);
      }
      pools_[pool].nodes.last = node_count_;
    }
  }
}

}  // namespace exadevs::detail
