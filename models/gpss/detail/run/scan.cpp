#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/heap.hpp>

namespace exadevs::gpss {
namespace {

constexpr std::size_t traced_moves = 16;

}  // namespace

void Engine::elapse(const Time& time) {
  state_.moves.clear();
  if (time.is_zero()) return;
  const Time later = state_.clock + time;
  if (state_.warm_up && state_.origin + later >= *state_.warm_up) end_warm_up();
  set_clock(later);
  state_.steps_at_instant = 0;
  changed(Kind::system, 0);
}

bool Engine::select() {
  try {
    return choose_active();
  } catch (const RunError& error) {
    fail(error);
  }
}

void Engine::step() {
  try {
    self_ = state_.active;
    move();
  } catch (const RunError& error) {
    fail(error);
  }
}

void Engine::settle() {
  try {
    while (choose_active()) {
      const Transaction& chosen = transaction(self_);
      const std::int64_t executions = state_.executions;
      Move made{chosen.number, chosen.chooses ? chosen.block : chosen.next};
      while (state_.active != none) move();
      made.last = transaction(self_).block;
      if (state_.executions != executions && state_.moves.size() < traced_moves)
        state_.moves.push_back(made);
    }
  } catch (const RunError& error) {
    fail(error);
  }
}

bool Engine::choose_active() {
  Chains& chains = state_.chains;
  self_ = none;
  if (state_.control.start == none) run_commands();
  if (state_.control.has_ended) return false;
  at_ = nullptr;

  while (!chains.future.empty()) {
    const Event& event = chains.future.front();
    const Id subject = event.subject;
    const bool is_table = event.is_table;
    const bool stands = event.order == (is_table ? state_.entities.tables[subject].timer
                                                 : transaction(subject).order);
    if (stands && event.due != state_.clock) break;
    heap_pop(chains.future);
    if (!stands) continue;
    // Mostly one transaction is all that is due, and there is nothing to choose.
    if (!is_table && chains.ready.empty() &&
        (chains.future.empty() || chains.future.front().due != state_.clock)) {
      transaction(subject).order = ++chains.last_order;
      transaction(subject).where = Where::moving;
      state_.active = self_ = subject;
      return true;
    }
    is_table ? time_rate(subject) : make_ready(subject);
  }

  while (!chains.ready.empty()) {
    const Ticket ticket = chains.ready.front();
    heap_pop(chains.ready);
    Transaction& found = transaction(ticket.transaction);
    if (found.order != ticket.order) continue;
    // One that waits keeps its place in the line until a block takes it.
    if (found.where == Where::ready) {
      found.where = Where::moving;
    } else if (found.where != Where::waiting || !chains.lines[found.holder].is_awake) {
      continue;
    }
    state_.active = self_ = ticket.transaction;
    return true;
  }

  if (chains.future.empty() && !program_.is_open &&
      program_.commands[state_.control.start].has(A)) {
    refuse("no transaction can move, and the termination count is still {}",
           state_.control.termination_count);
  }
  return false;
}

void Engine::move() {
  const Transaction& moving = transaction(self_);
  const Id block = moving.next;
  if (moving.chooses) return void(gain_entry());
  if (block >= program_.block_count) {
    at_ = &block_at(moving.block);
    refuse("the transaction runs past the last block; a TERMINATE is missing");
  }
  const Instruction& next = block_at(block);
  if ((moving.where == Where::moving && is_open_to_all(next)) || gain_entry())
    enter_block(block, next);
}

void Engine::enter_block(Id block, const Instruction& instruction) {
  Transaction& moving = transaction(self_);
  const Id left = moving.block;
  at_ = &instruction;
  count_step();
  if (instruction.verb == Verb::generate && left != none)
    refuse("a transaction cannot enter a GENERATE; a TERMINATE may be missing before it");
  if (left != none) --state_.blocks[left].current;
  ++state_.blocks[block].total;
  ++state_.blocks[block].current;
  ++state_.executions;
  moving.block = block;
  moving.next = block + 1;
  moving.chooses = false;

  if (program_.reads_blocks) {
    changed(Kind::block, block);
    if (left != none) changed(Kind::block, left);
  }
  if (moving.breeds && left != none) {
    moving.breeds = false;
    breed(left, false);
  }
  execute(instruction);
}

Id Engine::create(std::int64_t priority) {
  Chains& chains = state_.chains;
  if (chains.unused.empty()) {
    if (chains.transactions.size() == limits::transactions)
      refuse("there are more than {} transactions", limits::transactions);
    chains.unused.push_back(static_cast<Id>(chains.transactions.size()));
    chains.transactions.emplace_back();
  }
  const Id id = chains.unused.back();
  chains.unused.pop_back();
  Transaction& made = transaction(id);
  made.number = made.family = ++chains.last_number;
  made.priority = priority;
  made.block = none;
  made.breeds = made.chooses = made.was_delayed = false;
  made.interruptions = 0;
  return id;
}

void Engine::destroy(Id id) {
  Transaction& ended = transaction(id);
  while (!ended.groups.empty()) leave_group(id, ended.groups.back().first);
  --state_.blocks[ended.block].current;
  ended.where = Where::gone;
  ended.order = 0;
  ended.parameters.clear();
  ended.queues.clear();
  state_.chains.unused.push_back(id);
  state_.active = none;
}

void Engine::make_ready(Id id) {
  transaction(id).order = ++state_.chains.last_order;
  transaction(id).where = Where::ready;
  push_ready(id);
}

void Engine::push_ready(Id id) {
  heap_push(state_.chains.ready, {transaction(id).priority, transaction(id).order, id});
}

std::uint64_t Engine::push_event(const Time& due, Id subject, bool is_table) {
  heap_push(state_.chains.future, {due, ++state_.chains.last_order, subject, is_table});
  return state_.chains.last_order;
}

void Engine::schedule(Id id, const Time& delay) {
  Transaction& delayed = transaction(id);
  if (delayed.interruptions != 0) {
    delayed.where = Where::held;
    delayed.due = delay;
    delayed.order = 0;
    return;
  }
  delayed.where = Where::future;
  delayed.due = state_.clock + delay;
  delayed.order = push_event(delayed.due, id, false);
}

void Engine::stop(Where where) {
  self().where = where;
  state_.active = none;
}

/// Takes it off whatever chain it is on.
void Engine::detach(Id id) {
  Transaction& taken = transaction(id);
  if (taken.where == Where::waiting) leave_line(id);
  if (taken.where == Where::chained) {
    Chain& chain = state_.entities.chains[taken.holder];
    chain.members.erase(taken.rank);
    chain.usage.add(-1, now());
    changed(Kind::chain, taken.holder);
  }
  if (taken.where == Where::meeting) {
    const auto meeting = state_.chains.meetings.find({taken.block, taken.family});
    std::erase(meeting->second.members, id);
    ++meeting->second.missing;
    if (meeting->second.members.empty()) state_.chains.meetings.erase(meeting);
  }
  taken.where = Where::moving;
  taken.order = 0;
}

void Engine::send(Id id, Id block) {
  transaction(id).next = block;
  transaction(id).chooses = false;
  if (id == state_.active) return;
  detach(id);
  make_ready(id);
}

/// One that is not in an ADVANCE goes on until it reaches one.
void Engine::suspend(Id id) {
  Transaction& halted = transaction(id);
  ++halted.interruptions;
  if (halted.where == Where::future) schedule(id, halted.due - state_.clock);
}

void Engine::resume(Id id) {
  Transaction& halted = transaction(id);
  if (--halted.interruptions == 0 && halted.where == Where::held) schedule(id, Time(halted.due));
}

}  // namespace exadevs::gpss
