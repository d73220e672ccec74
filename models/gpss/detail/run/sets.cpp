#include <exadevs/gpss/detail/run/engine.hpp>

#include <algorithm>

namespace exadevs::gpss {

void Engine::link(const Instruction& block) {
  const Id chain = slot(block.operands[A]);
  double key = block.has(B) ? value(block.operands[B]).to_double() : 0;
  if (block.words[B] == Word::pr) key = -static_cast<double>(self().priority);
  Chain& joined = state_.entities.chains[chain];
  if (!std::exchange(joined.is_closed, true) && block.has(C)) return branch(block.operands[C]);

  const bool goes_first = block.words[B] == Word::lifo;
  if (!block.has(B) && block.words[B] != Word::pr && !joined.members.empty())
    key = (goes_first ? *joined.members.begin() : *joined.members.rbegin()).first.first;
  const auto order = static_cast<std::int64_t>(++state_.chains.last_order);
  self().holder = chain;
  self().rank = {key, goes_first ? -order : order};
  joined.members.emplace(self().rank, self_);
  joined.usage.add(1, now());
  stop(Where::chained);
  changed(Kind::chain, chain);
}

void Engine::unlink(const Instruction& block) {
  const auto& operands = block.operands;
  const Id chain = slot(operands[A]);
  const Id destination = slot(operands[B]);
  const std::int64_t most = amount(operands[C], INT64_MAX);
  const bool is_condition = block.has(D) && program_.nodes[operands[D]].kind == Kind::boolean;
  const Number wanted = is_condition   ? Number(1)
                        : block.has(E) ? value(operands[E])
                        : block.has(D) ? value(operands[D])
                                       : Number();
  // By rank, as an operand that names a new chain would void an iterator.
  const auto members = [&]() -> std::map<Rank, Id>& {
    return state_.entities.chains[chain].members;
  };
  if (members().empty()) state_.entities.chains[chain].is_closed = false;
  std::int64_t taken = 0;
  for (std::optional<Rank> seen; taken < most && !members().empty();) {
    const auto next = block.words[D] == Word::back ? std::prev(members().end())
                      : seen                       ? members().upper_bound(*seen)
                                                   : members().begin();
    if (next == members().end()) break;
    const Id member = next->second;
    seen = next->first;
    if (block.has(D) &&
        apply(block.relation, value_for(member, operands[D]), wanted).truncated() == 0)
      continue;
    send(member, destination);
    ++taken;
  }
  if (taken == 0) branch(operands[F]);
}

void Engine::split(const Instruction& block) {
  const std::int64_t copies = amount(block.operands[A], 0);
  const Id destination = block.has(B) ? slot(block.operands[B]) : self().next;
  const Id parent = self_;
  if (block.has(C)) assign(block.operands[C], Number(1), Word::plus);
  for (std::int64_t serial = 1; serial <= copies; ++serial) {
    self_ = create(transaction(parent).priority);
    const Transaction& original = transaction(parent);
    Transaction& copy = self();
    copy.family = original.family;
    copy.mark = original.mark;
    copy.parameters = original.parameters;
    copy.block = original.block;
    copy.next = destination;
    ++state_.blocks[copy.block].current;
    if (!is_world()) {
      ++state_.blocks[copy.block].total;
      ++state_.executions;
    }
    if (block.has(C)) assign(block.operands[C], Number(serial), Word::plus);
    make_ready(self_);
    self_ = parent;
  }
}

/// ASSEMBLE, GATHER and MATCH.
void Engine::meet(const Instruction& block) {
  auto& meetings = state_.chains.meetings;
  const std::pair here(self().block, self().family);
  const bool matches = block.verb == Verb::match;
  auto meeting = meetings.find({matches ? slot(block.operands[A]) : here.first, here.second});
  changed(Kind::block, here.first);
  if (meeting == meetings.end()) {
    const std::int64_t missing = matches ? 1 : amount(block.operands[A], 1, 1) - 1;
    if (missing == 0) return;
    meetings[here].missing = missing;
    meetings[here].members.push_back(self_);
    return stop(Where::meeting);
  }
  std::vector<Id>& members = meeting->second.members;
  if (matches) {
    changed(Kind::block, meeting->first.first);
    return send(members.front(), meeting->first.first + 1);
  }
  if (block.verb == Verb::assemble) {
    destroy(self_);
  } else {
    members.push_back(self_);
    stop(Where::meeting);
  }
  if (--meeting->second.missing > 0) return;
  for (const Id member : members) make_ready(member);
  meetings.erase(meeting);
}

void Engine::join(const Instruction& block) {
  const Id group = slot(block.operands[A]);
  changed(Kind::group, group);
  if (block.has(B)) {
    const double number = value(block.operands[B]).to_double();
    state_.entities.groups[group].numbers.insert(number);
    return;
  }
  auto& joined = self().groups;
  if (std::any_of(joined.begin(), joined.end(), [&](auto each) { return each.first == group; }))
    return;
  joined.emplace_back(group, ++state_.chains.last_order);
  state_.entities.groups[group].members.emplace(joined.back().second, self_);
}

void Engine::leave_group(Id id, Id group) {
  std::erase_if(transaction(id).groups, [&](auto each) {
    if (each.first == group) state_.entities.groups[group].members.erase(each.second);
    return each.first == group;
  });
  changed(Kind::group, group);
}

/// The first members of the group whose `tested` attribute stands in the block's relation to
/// `wanted`, or is the least or the greatest.
std::vector<Id> Engine::members(const Instruction& block, Id tested, Id wanted, std::int64_t most) {
  const Id group = slot(block.operands[A]);
  const bool seeks_extreme = block.mode != Word::absent && tested != none;
  Number mark = wanted != none ? value(wanted) : Number();
  std::vector<Id> found;
  for (std::uint64_t seen = 0; seeks_extreme || std::ssize(found) < most;) {
    const std::map<std::uint64_t, Id>& all = state_.entities.groups[group].members;
    const auto next = all.upper_bound(seen);
    if (next == all.end()) break;
    const Id member = next->second;
    seen = next->first;
    const Number own = tested != none ? value_for(member, tested) : mark;
    if (seeks_extreme &&
        (found.empty() || compare(own, mark) * (block.mode == Word::max ? 1 : -1) > 0)) {
      found.clear();
      mark = own;
    }
    if (tested == none || apply(block.relation, own, mark).truncated() != 0)
      found.push_back(member);
  }
  if (std::ssize(found) > most) found.resize(most);
  return found;
}

/// REMOVE, EXAMINE, SCAN and ALTER.
void Engine::use_group(const Instruction& block) {
  const auto& operands = block.operands;
  const Id group = slot(operands[A]);
  std::vector<Group>& all = state_.entities.groups;
  const auto& joined = self().groups;
  const bool is_member =
      std::any_of(joined.begin(), joined.end(), [&](auto each) { return each.first == group; });
  if (block.verb == Verb::examine) {
    if (!block.has(B)) return branch(is_member ? none : operands[C]);
    const double number = value(operands[B]).to_double();
    return branch(all[group].numbers.contains(number) ? none : operands[C]);
  }
  if (block.verb == Verb::scan) {
    const std::vector<Id> found = members(block, operands[B], operands[C], 1);
    if (found.empty()) return branch(operands[F]);
    if (block.has(D) && block.has(E)) assign(operands[E], value_for(found[0], operands[D]));
    return;
  }
  const bool alters = block.verb == Verb::alter;
  if (!alters && block.has(C)) {
    const double number = value(operands[C]).to_double();
    changed(Kind::group, group);
    return branch(all[group].numbers.erase(number) != 0 ? none : operands[F]);
  }
  if (!alters && !block.has(B) && block.words[B] != Word::all && !block.has(D)) {
    leave_group(self_, group);
    return branch(is_member ? none : operands[F]);
  }
  const std::int64_t most = amount(operands[B], INT64_MAX);
  const std::vector<Id> found =
      members(block, operands[alters ? E : D], operands[alters ? F : E], most);
  const Number replacement = alters ? value(operands[D]) : Number();
  for (const Id member : found)
    alters ? assign_for(member, operands[C], replacement) : leave_group(member, group);
  if (found.empty() || (block.has(B) && std::ssize(found) < most)) branch(operands[alters ? G : F]);
}

}  // namespace exadevs::gpss
