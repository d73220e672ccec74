#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/heap.hpp>

// GPSS is defined by a scan that retries every blocked transaction after every move. The same order
// comes cheaper: an attempt notes what it reads, those refused on the same grounds form a line, and
// only a change in what was read makes the first of that line try again.
namespace exadevs::gpss {
namespace {

bool is_claim(const Instruction& block) {
  return block.verb == Verb::seize || block.verb == Verb::preempt || block.verb == Verb::enter;
}

Topic* topic_in(Line& line, const Topic& wanted) {
  for (Topic& topic : line.topics) {
    if (topic == wanted) return &topic;
  }
  return nullptr;
}

}  // namespace

/// Whether it is plain, with nothing to evaluate, that the block takes a transaction now.
bool Engine::is_open_to_all(const Instruction& block) {
  if (!block.may_refuse) return true;
  const Id entity = program_.nodes[block.operands[A]].slot;
  if (entity == none) return false;
  if (block.verb == Verb::seize) {
    const Facility& facility = state_.entities.facilities[entity];
    return facility.is_available && facility.owner.transaction == none;
  }
  if (block.verb != Verb::enter || block.has(B)) return false;
  const Storage& storage = state_.entities.storages[entity];
  return storage.is_available && storage.usage.current < storage.capacity;
}

/// Whether a block takes the transaction, which has that as its next. If none does, it waits.
bool Engine::gain_entry() {
  const Transaction& moving = self();
  // What an attempt reads matters only if it fails.
  const Id block =
      !moving.chooses && is_open_to_all(block_at(moving.next)) ? moving.next : find_entry();
  if (block == none) {
    wait();
    return false;
  }
  if (moving.where == Where::waiting) leave_line(self_);
  if (moving.chooses) send(self_, block);
  return true;
}

/// The block that takes the transaction, or none.
Id Engine::find_entry() {
  state_.probe.topics.clear();
  state_.probe.signature.clear();
  is_probing_ = true;
  const Transaction& moving = self();
  Id found = none;
  const auto attempt = [&](Id block) {
    if (block >= program_.block_count) refuse("there is no block after this one");
    if (admits(block_at(block))) found = block;
  };
  if (!moving.chooses) {
    attempt(moving.next);
  } else {
    const Instruction& transfer = block_at(moving.block);
    at_ = &transfer;
    const Id first = transfer.has(B) ? slot(transfer.operands[B]) : moving.block + 1;
    const Id last = transfer.has(C) ? slot(transfer.operands[C]) : moving.block + 1;
    const bool tries_both = transfer.words[A] == Word::both;
    const std::int64_t stride = tries_both ? 1 : amount(transfer.operands[D], 1, 1);
    attempt(first);
    if (tries_both && found == none) attempt(last);
    for (Id block = first;
         !tries_both && transfer.has(C) && found == none && block < last && stride <= last - block;)
      attempt(block += static_cast<Id>(stride));
  }
  is_probing_ = false;
  return found;
}

bool Engine::admits(const Instruction& block) {
  if (!block.may_refuse) return true;
  at_ = &block;
  if (block.verb == Verb::execute) return admits(executed_by(block));
  if (block.verb == Verb::test || block.verb == Verb::gate) return holds(block.operands[A]);
  const Id entity = slot(block.operands[A]);
  if (block.verb == Verb::enter) {
    const std::int64_t units = amount(block.operands[B], 1);
    reads(Kind::storage, entity);
    const std::int64_t room = room_in(entity);
    const Storage& storage = state_.entities.storages[entity];
    if (units > storage.capacity && is_world())
      refuse(Kind::storage, entity, "holds {}, not {}", storage.capacity, units);
    return storage.is_available && units <= room;
  }
  reads(Kind::facility, entity);
  const Facility& facility = state_.entities.facilities[entity];
  if (!facility.is_available) return false;
  if (facility.owner.transaction == none) return true;
  if (block.verb == Verb::seize || facility.owner.number == self().number) return false;
  if (block.words[B] != Word::pr) return !facility.owner.preempts;
  return exists(facility.owner) &&
         self().priority > transaction(facility.owner.transaction).priority;
}

void Engine::note_topic(Kind kind, Id slot) { state_.probe.topics.push_back({kind, slot}); }

const Number& Engine::reads_own(const Number& value) {
  if (is_probing_) {
    state_.probe.signature.push_back(value.bits().first);
    state_.probe.signature.push_back(value.bits().second);
  }
  return value;
}

/// What is read may differ next time, so the transaction gets a line to itself.
void Engine::reads_anything_of_self() {
  if (is_probing_) state_.probe.signature.push_back(self().number);
}

Id Engine::line_for(Id block) {
  Chains& chains = state_.chains;
  std::vector<std::int64_t>& signature = state_.probe.signature;
  if (signature.empty()) return block;
  signature.push_back(block);
  const auto [found, is_new] = chains.lines_by_signature.try_emplace(signature);
  if (!is_new) return found->second;
  if (chains.unused_lines.empty()) {
    chains.unused_lines.push_back(static_cast<Id>(chains.lines.size()));
    chains.lines.emplace_back();
  }
  found->second = chains.unused_lines.back();
  chains.unused_lines.pop_back();
  chains.lines[found->second].signature = signature;
  return found->second;
}

void Engine::wait() {
  Chains& chains = state_.chains;
  Transaction& refused = self();
  if (refused.where != Where::waiting) {
    refused.holder = line_for(refused.chooses ? refused.block : refused.next);
    Line& line = chains.lines[refused.holder];
    line.claims = !refused.chooses && is_claim(block_at(refused.next));
    // Elsewhere it keeps its place on the current events chain.
    if (is_world()) refused.order = ++chains.last_order;
    heap_push(line.tickets, {refused.priority, refused.order, self_});
    ++line.size;
  }
  refused.was_delayed = true;
  stop(Where::waiting);

  Line& line = chains.lines[refused.holder];
  // A lower priority may be refused by a PREEMPT that would take the first.
  if (line.tickets.front().transaction == self_) line.is_awake = false;
  for (const Topic& topic : state_.probe.topics) {
    if (topic_in(line, topic) != nullptr) continue;
    line.topics.push_back(topic);
    std::vector<std::vector<Id>>& watchers = chains.watchers[topic.kind];
    if (watchers.size() <= topic.slot) watchers.resize(topic.slot + 1);
    watchers[topic.slot].push_back(refused.holder);
  }
}

void Engine::leave_line(Id id) {
  Chains& chains = state_.chains;
  const Id number = transaction(id).holder;
  Line& line = chains.lines[number];
  transaction(id).where = Where::moving;
  if (--line.size == 0) {
    line.tickets.clear();
    line.is_awake = false;
    if (number < program_.block_count) return;
    chains.lines_by_signature.erase(line.signature);
    return chains.unused_lines.push_back(number);
  }
  for (;; heap_pop(line.tickets)) {
    const Transaction& first = transaction(line.tickets.front().transaction);
    if (first.where == Where::waiting && first.holder == number &&
        first.order == line.tickets.front().order)
      break;
  }
  if (line.is_awake) heap_push(chains.ready, line.tickets.front());
}

void Engine::wake(Kind kind, Id slot, bool wakes_claims) {
  if (changes_ != nullptr) changes_->push_back({kind, slot});
  if (!is_watched(kind, slot)) return;
  std::vector<Id>& watchers = state_.chains.watchers[kind][slot];
  std::size_t kept = 0;
  for (const Id number : watchers) {
    Line& line = state_.chains.lines[number];
    if (line.size == 0) {
      *topic_in(line, {kind, slot}) = line.topics.back();
      line.topics.pop_back();
      continue;
    }
    watchers[kept++] = number;
    if (line.is_awake || (line.claims && !wakes_claims)) continue;
    line.is_awake = true;
    heap_push(state_.chains.ready, line.tickets.front());
  }
  watchers.resize(kept);
}

/// A facility or a storage may now take someone.
void Engine::offer(Kind kind, Id slot) {
  if (is_world() && is_watched(kind, slot)) hand_over(kind, slot, false);
  changed(kind, slot, !is_world());
}

/// GPSS World lets those that wait enter the block at once, ahead of anything else that could move.
void Engine::hand_over(Kind kind, Id slot, bool only_pending) {
  Chains& chains = state_.chains;
  const Id giver = self_;
  const Instruction* const giving = at_;
  for (;;) {
    const Ticket* best = nullptr;
    for (const Id number : chains.watchers[kind][slot]) {
      const Line& line = chains.lines[number];
      if (line.size == 0 || !line.claims) continue;
      const Ticket& first = line.tickets.front();
      if (best != nullptr && GoesLater()(first, *best)) continue;
      self_ = first.transaction;
      const Instruction& block = block_at(self().next);
      const bool is_pending = block.verb == Verb::preempt && block.words[B] != Word::pr;
      if ((is_pending || !only_pending) && (is_open_to_all(block) || admits(block))) best = &first;
    }
    if (best == nullptr) break;
    const Id taker = self_ = best->transaction;
    leave_line(taker);
    enter_block(self().next, block_at(self().next));
    make_ready(taker);
  }
  self_ = giver;
  at_ = giving;
}

/// Those that wait to seize or preempt it, in their order.
std::vector<Id> Engine::claimants(Id facility) {
  std::vector<Ticket> tickets;
  const Id asker = self_;
  for (self_ = 0; self_ < state_.chains.transactions.size(); ++self_) {
    const Transaction& other = self();
    if (other.where != Where::waiting || other.chooses) continue;
    const Instruction& block = block_at(other.next);
    if (is_claim(block) && block.verb != Verb::enter && slot(block.operands[A]) == facility)
      heap_push(tickets, {other.priority, other.order, self_});
  }
  self_ = asker;
  std::vector<Id> found;
  for (; !tickets.empty(); heap_pop(tickets)) found.push_back(tickets.front().transaction);
  return found;
}

}  // namespace exadevs::gpss
