#include <exadevs/gpss/detail/run/engine.hpp>

#include <algorithm>
#include <cmath>

namespace exadevs::gpss {
namespace {

Stay* stay_in(std::vector<Stay>& stays, Id queue) {
  for (Stay& stay : stays) {
    if (stay.queue == queue) return &stay;
  }
  return nullptr;
}

}  // namespace

bool Engine::exists(const Claim& claim) {
  const Transaction& holder = transaction(claim.transaction);
  return holder.number == claim.number && holder.where != Where::gone;
}

void Engine::take(Id facility, bool preempts) {
  Facility& taken = state_.entities.facilities[facility];
  taken.owner = {self_, self().number, preempts};
  taken.usage.add(1, now());
  changed(Kind::facility, facility, false);
}

/// Takes the facility from its owner. The operands say what becomes of that.
void Engine::interrupt(Id facility, Id destination, Id parameter, bool removes) {
  Claim claim = std::exchange(state_.entities.facilities[facility].owner, {});
  state_.entities.facilities[facility].usage.add(-1, now());
  if (!exists(claim)) return;
  const Transaction& victim = transaction(claim.transaction);
  if (parameter != none) {
    const Time left = victim.where == Where::future ? victim.due - state_.clock
                      : victim.where == Where::held ? victim.due
                                                    : Time();
    assign_for(claim.transaction, parameter, Number::of(left));
  }
  claim.suspends = destination == none && !removes;
  if (claim.suspends) suspend(claim.transaction);
  if (destination != none) send(claim.transaction, slot(destination));
  if (!removes) state_.entities.facilities[facility].interrupted.push_back(claim);
}

void Engine::drop(const Claim& claim) {
  if (claim.suspends && exists(claim)) resume(claim.transaction);
}

void Engine::preempt(const Instruction& block) {
  const Id facility = slot(block.operands[A]);
  if (state_.entities.facilities[facility].owner.transaction != none)
    interrupt(facility, block.operands[C], block.operands[D], block.words[E] == Word::re);
  take(facility, true);
}

void Engine::release(Id facility) {
  Facility& given = state_.entities.facilities[facility];
  if (given.owner.number != self().number) return give_up_claim(facility);
  given.owner = {};
  given.usage.add(-1, now());
  refill(facility);
}

/// A transaction that was interrupted no longer wants the facility back.
void Engine::give_up_claim(Id facility) {
  Facility& given = state_.entities.facilities[facility];
  const std::int64_t number = self().number;
  const auto claim = std::find_if(given.interrupted.begin(), given.interrupted.end(),
                                  [&](const Claim& other) { return other.number == number; });
  if (claim == given.interrupted.end())
    refuse(Kind::facility, facility, "is not held by this transaction");
  drop(*claim);
  given.interrupted.erase(claim);
}

/// Who goes next: those that wait to interrupt, then those interrupted, then the others.
void Engine::refill(Id facility) {
  if (is_world() && program_.preempts && is_watched(Kind::facility, facility))
    hand_over(Kind::facility, facility, true);
  if (state_.entities.facilities[facility].interrupted.empty() || !restore_interrupted(facility))
    offer(Kind::facility, facility);
}

bool Engine::restore_interrupted(Id facility) {
  Facility& idle = state_.entities.facilities[facility];
  while (idle.is_available && idle.owner.transaction == none && !idle.interrupted.empty()) {
    const Claim claim = idle.interrupted.back();
    idle.interrupted.pop_back();
    if (!exists(claim)) continue;
    drop(claim);
    idle.owner = claim;
    idle.usage.add(1, now());
    // Coming back is not a new capture.
    --idle.usage.entries;
    changed(Kind::facility, facility, !is_world());
    return true;
  }
  return false;
}

void Engine::funavail(const Instruction& block) {
  const Id facility = slot(block.operands[A]);
  std::vector<Facility>& all = state_.entities.facilities;
  if (!std::exchange(all[facility].is_available, false)) return;
  for (Claim claim : std::exchange(all[facility].interrupted, {})) {
    if (!exists(claim)) continue;
    if (block.has(F)) send(claim.transaction, slot(block.operands[F]));
    if (block.has(F) || block.words[E] == Word::re) {
      drop(claim);
      claim.suspends = false;
    }
    if (block.words[E] != Word::re) all[facility].interrupted.push_back(claim);
  }
  if (const Claim owner = all[facility].owner; owner.transaction != none) {
    if (block.words[B] != Word::co) {
      interrupt(facility, block.operands[C], block.operands[D], block.words[B] == Word::re);
    } else if (block.has(C) && exists(owner)) {
      send(owner.transaction, slot(block.operands[C]));
    }
  }
  if (block.has(H)) {
    for (const Id waiting : claimants(facility)) send(waiting, slot(block.operands[H]));
  }
  changed(Kind::facility, facility, false);
}

std::int64_t Engine::room_in(Id storage) {
  Storage& asked = state_.entities.storages[storage];
  if (asked.capacity < 0) {
    if (is_world()) refuse(Kind::storage, storage, "is not defined");
    asked.capacity = INT32_MAX;
  }
  return asked.capacity - asked.usage.current;
}

void Engine::use_storage(const Instruction& block) {
  const Id storage = slot(block.operands[A]);
  const std::int64_t units = amount(block.operands[B], 1);
  Storage& used = state_.entities.storages[storage];
  if (block.verb == Verb::enter) {
    used.usage.add(units, now());
    return changed(Kind::storage, storage, false);
  }
  if (block.verb == Verb::leave) {
    if (units > used.usage.current)
      refuse(Kind::storage, storage, "has {} in use, so {} cannot leave", used.usage.current,
             units);
    used.usage.add(-units, now());
  } else if (block.verb == Verb::storage) {
    used.capacity = units;
  } else {
    used.is_available = block.verb == Verb::savail;
  }
  offer(Kind::storage, storage);
}

void Engine::queue(const Instruction& block) {
  const Id joined = slot(block.operands[A]);
  const std::int64_t units = amount(block.operands[B], 1);
  state_.entities.queues[joined].usage.add(units, now());
  std::vector<Stay>& stays = self().queues;
  Stay* stay = stay_in(stays, joined);
  if (stay == nullptr) stay = &stays.emplace_back();
  *stay = {joined, clock()};
  changed(Kind::queue, joined);
}

void Engine::depart(const Instruction& block) {
  const Id queue = slot(block.operands[A]);
  const std::int64_t units = amount(block.operands[B], 1);
  Queue& left = state_.entities.queues[queue];
  if (units > left.usage.current)
    refuse(Kind::queue, queue, "holds {}, so {} cannot depart", left.usage.current, units);
  left.usage.add(-units, now());
  changed(Kind::queue, queue);
  std::vector<Stay>& stays = self().queues;
  Stay* const stay = stay_in(stays, queue);
  if (stay == nullptr) return;
  if (compare(clock(), stay->since) == 0) left.zero_entries += units;
  for (const Id table : left.tables) record_wait(table, stay->since);
  *stay = stays.back();
  stays.pop_back();
}

void Engine::record_wait(Id table, const Number& since) { record(table, clock() - since, 1); }

void Histogram::add(double value, std::size_t position, std::int64_t weight) {
  if (weight == 0) return;
  entries += weight;
  const double change = (value - mean) * static_cast<double>(weight);
  mean += change / static_cast<double>(entries);
  squares += change * (value - mean);
  counts[position] += weight;
}

double Histogram::deviation() const {
  return entries < 2 ? 0 : std::sqrt(std::max(squares, 0.0) / static_cast<double>(entries - 1));
}

/// A class holds its upper limit, and the last one has none.
void Engine::record(Id table, const Number& value, std::int64_t weight) {
  Table& filled = state_.entities.tables[table];
  const auto last = static_cast<double>(filled.weighted.counts.size() - 1);
  const double widths = ((value - filled.first_limit) / filled.width).to_double();
  const auto position = static_cast<std::size_t>(std::clamp(std::ceil(widths), 0.0, last));
  filled.weighted.add(value.to_double(), position, weight);
  filled.unweighted.add(value.to_double(), position, 1);
  changed(Kind::table, table);
}

void Engine::tabulate(const Instruction& block) {
  const Id table = slot(block.operands[A]);
  const std::int64_t weight = amount(block.operands[B], 1);
  std::vector<Table>& all = state_.entities.tables;
  if (all[table].definition == none) refuse(Kind::table, table, "is not defined");
  const Instruction& definition = program_.commands[all[table].definition];
  if (definition.verb == Verb::qtable)
    refuse(Kind::table, table, "is a QTABLE, which DEPART fills");
  if (definition.words[B] == Word::rt) {
    all[table].memory = all[table].memory.value_or(Number()) + Number(weight);
    return;
  }
  const Number seen = definition.words[B] == Word::ia ? clock() : value(definition.operands[B]);
  if (definition.words[B] == Word::absent) return record(table, seen, weight);
  if (const auto before = std::exchange(all[table].memory, seen))
    record(table, seen - *before, weight);
}

/// Ends the interval of a table of rates, if one is under way, and begins the next.
void Engine::time_rate(Id table) {
  std::vector<Table>& all = state_.entities.tables;
  at_ = &program_.commands[all[table].definition];
  const Time interval = value(at_->operands[F]).to_time();
  if (interval <= 0) throw RunError("the interval of a table of rates must be positive");
  if (all[table].timer != 0)
    record(table, std::exchange(all[table].memory, {}).value_or(Number()), 1);
  all[table].timer = push_event(state_.clock + interval, table, true);
}

}  // namespace exadevs::gpss
