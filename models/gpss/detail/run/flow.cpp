#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {

/// The blocks that most programs spend their time in.
void Engine::execute(const Instruction& instruction) {
  switch (instruction.verb) {
      // clang-format off
    case Verb::generate: return generate();
    case Verb::terminate: return terminate(instruction);
    case Verb::advance: return advance(instruction);
    case Verb::seize: return take(slot(instruction.operands[A]), false);
    case Verb::release: return release(slot(instruction.operands[A]));
    case Verb::queue: return queue(instruction);
    case Verb::depart: return depart(instruction);
    default: return execute_other(instruction);
      // clang-format on
  }
}

void Engine::execute_other(const Instruction& instruction) {
  const auto& operands = instruction.operands;
  Entities& all = state_.entities;
  switch (instruction.verb) {
      // clang-format off
    case Verb::nothing: return;
    case Verb::buffer: return buffer();
    case Verb::transfer: return transfer(instruction);
    case Verb::select: case Verb::count: return search(instruction);
    case Verb::displace: return displace(instruction);
    case Verb::preempt: return preempt(instruction);
    case Verb::funavail: return funavail(instruction);
    case Verb::enter: case Verb::leave: case Verb::savail: case Verb::sunavail: case Verb::storage:
      return use_storage(instruction);
    case Verb::tabulate: return tabulate(instruction);
    case Verb::link: return link(instruction);
    case Verb::unlink: return unlink(instruction);
    case Verb::split: return split(instruction);
    case Verb::assemble: case Verb::gather: case Verb::match: return meet(instruction);
    case Verb::join: return join(instruction);
    case Verb::remove: case Verb::examine: case Verb::scan: case Verb::alter:
      return use_group(instruction);
    case Verb::put: return put(instruction);
    case Verb::get: return get(instruction);
    case Verb::open: case Verb::close: case Verb::write: case Verb::read:
      return use_file(instruction);
    case Verb::let: return assign(operands[A], value(operands[B]), instruction.mode);
    case Verb::call: return void(value(operands[A]));
    case Verb::execute: return execute(executed_by(instruction));
      // clang-format on
    case Verb::priority:
      self().priority = whole(operands[A], 0);
      self().order = ++state_.chains.last_order;
      if (instruction.words[B] != Word::absent) buffer();
      return;
    case Verb::mark:
      if (instruction.has(A)) return assign(operands[A], clock());
      self().mark = clock();
      return;
    case Verb::index:
      return assign(operands[C], value(operands[A]) + value(operands[B]));
    case Verb::loop: {
      const Number left = value(operands[A]) - Number(1);
      if (left.to_double() < 0 && !is_world())
        throw RunError("the parameter that counts the loop is not positive");
      assign(operands[A], left);
      return branch(left.to_double() > 0 ? operands[B] : none);
    }
    case Verb::test:
    case Verb::gate:
      return branch(instruction.may_refuse || holds(operands[A]) ? none : operands[B]);
    case Verb::favail: {
      const Id facility = slot(operands[A]);
      all.facilities[facility].is_available = true;
      return refill(facility);
    }
    case Verb::logic: {
      const Id logic = slot(operands[A]);
      all.switches[logic] = static_cast<std::uint8_t>(instruction.mode == Word::invert
                                                          ? all.switches[logic] == 0
                                                          : instruction.mode == Word::set);
      return changed(Kind::logic, logic);
    }
    case Verb::adopt:
      self().family = whole(operands[A], 0);
      return;
    case Verb::rmult:
      for (std::int64_t number = 1; const Item& item : instruction.items) {
        const Id stream = slot_of(Kind::stream, {number++});
        if (item.node != none) seed_stream(stream, whole(item.node, 0));
      }
      return;
    default:
      return command(instruction);
  }
}

Time Engine::delay_of(const Instruction& block) {
  if (block.delay) return *block.delay;
  if (!block.spread) return computed_delay(block);
  return Number::nearest_time(block.spread->least + block.spread->width * uniform(first_stream()));
}

Time Engine::computed_delay(const Instruction& block) {
  const bool is_whole = program_.dialect == Dialect::v;
  Number time = block.has(A) ? value(block.operands[A]) : Number();
  const Number spread = block.has(B) ? value(block.operands[B]) : Number();
  if (block.words[B] == Word::modifier) {
    time = time * spread;
  } else if (const double half = spread.to_double(); half != 0) {
    const double mean = time.to_double();
    if (half < 0 || (half > mean && !is_world())) {
      throw RunError(fmt::format("the spread, {}, must be from 0 to the mean, {}",
                                 spread.to_string(), time.to_string()));
    }
    const double u = uniform(first_stream());
    time = is_whole ? Number::real(static_cast<double>(time.truncated() - spread.truncated()) +
                                   (2 * static_cast<double>(spread.truncated()) + 1) * u)
                    : Number::real(mean - half + 2 * half * u);
  }
  if (time.to_double() < 0)
    throw RunError(fmt::format("the time {} is negative", time.to_string()));
  return is_whole ? Time(time.truncated()) : time.to_delay();
}

/// The time until the first arrival at a GENERATE that has a C operand, unless that counts as none.
std::optional<Time> Engine::offset_of(const Instruction& source) {
  const Number offset = value(source.operands[C]);
  if (offset.to_double() < 0) refuse("the time of the first arrival is negative");
  if (program_.dialect != Dialect::v) return offset.to_time();
  return offset.truncated() != 0 ? std::optional(Time(offset.truncated())) : std::nullopt;
}

/// Schedules a GENERATE's next arrival.
void Engine::breed(Id block, bool is_first) {
  const Instruction& source = block_at(block);
  const Instruction* const caller = std::exchange(at_, &source);
  const Id parent = std::exchange(self_, none);
  std::int64_t limit = whole(source.operands[D], INT64_MAX);
  if (limit == 0 && (source.has(A) || source.has(B)) && !is_world()) limit = INT64_MAX;
  if (state_.blocks[block].generated < limit && !(program_.is_open && source.is_input())) {
    const std::optional<Time> offset = is_first && source.has(C) ? offset_of(source) : std::nullopt;
    Time delay = offset ? *offset : delay_of(source);
    // GPSS V's clock starts at 1.
    if (program_.dialect == Dialect::v && delay.is_zero() && state_.clock.is_zero()) delay = 1;
    const Id born = create(whole(source.operands[E], 0));
    transaction(born).next = block;
    transaction(born).breeds = true;
    ++state_.blocks[block].generated;
    schedule(born, delay);
  } else if (state_.replays && !is_first) {
    // GPSS/H draws before it looks at the limit.
    computed_delay(source);
  }
  self_ = parent;
  at_ = caller;
}

void Engine::inject(Id block, const Number& value) {
  if (state_.control.has_ended) return;
  try {
    at_ = &block_at(block);
    self_ = create(whole(at_->operands[E], 0));
    self().next = block;
    assign(program_.port_parameter, value);
    make_ready(self_);
  } catch (const RunError& error) {
    fail(error);
  }
}

void Engine::generate() {
  Transaction& born = self();
  born.mark = clock();
  if (is_world() && std::exchange(born.breeds, false)) breed(born.block, false);
}

void Engine::terminate(const Instruction& block) {
  const std::int64_t count = amount(block.operands[A], 0);
  if (program_.is_open && block.is_output())
    state_.departures.emplace_back(self().block, value(program_.port_parameter));
  destroy(self_);
  if (count == 0) return;
  Control& control = state_.control;
  const Instruction& start = program_.commands[control.start];
  if (!start.has(A)) return;
  control.termination_count -= count;
  changed(Kind::system, 0);
  if (control.termination_count <= 0) {
    keep_report(start.words[B] != Word::np);
    control.start = none;
  } else if (control.snap_interval != 0 && (control.until_snap -= count) <= 0) {
    control.until_snap = control.snap_interval;
    keep_report(true);
  }
}

void Engine::advance(const Instruction& block) {
  const Time delay = delay_of(block);
  if (delay.is_zero()) return;
  self().was_delayed = false;
  schedule(self_, delay);
  state_.active = none;
}

/// GPSS World puts it behind its equals; the others only restart the scan.
void Engine::buffer() {
  stop(Where::ready);
  is_world() ? make_ready(self_) : push_ready(self_);
}

void Engine::transfer(const Instruction& block) {
  const auto& operands = block.operands;
  const auto go_to = [&](std::int64_t number) { self().next = block_numbered(number); };
  switch (block.words[A]) {
    case Word::both:
    case Word::all:
      self().chooses = true;
      return;
    case Word::pick: {
      const Id first = slot(operands[B]);
      const Id last = slot(operands[C]);
      if (last < first) throw RunError("the first block comes after the last");
      return go_to(1 + first + static_cast<Id>((last - first + 1) * uniform(first_stream())));
    }
    case Word::fn:
    case Word::p: {
      const Number base = value(operands[B]);
      return go_to((block.has(C) ? base + value(operands[C]) : base).truncated());
    }
    case Word::sbr:
      assign(operands[C], Number(self().block + 1));
      return branch(operands[B]);
    case Word::sim:
      return branch(operands[std::exchange(self().was_delayed, false) ? C : B]);
    default:
      if (!block.has(A)) return branch(operands[B]);
      double chance = value(operands[A]).to_double();
      if (chance >= 1) chance /= 1000;
      branch(operands[uniform(first_stream()) < chance ? C : B]);
  }
}

/// SELECT and COUNT. The reader puts the attribute to test in operand E.
void Engine::search(const Instruction& block) {
  const auto& operands = block.operands;
  const Node& tested = program_.nodes[operands[E]];
  const Node& entity = program_.nodes[tested.operands[0]];
  const std::int64_t first = whole(operands[B], 0);
  const std::int64_t last = whole(operands[C], 0);
  if (first > last || first < 1 || last - first >= limits::entities)
    throw RunError(fmt::format("{} to {} is not a range of numbers to search", first, last));
  const Number wanted = block.has(D) ? value(operands[D]) : Number();
  const bool seeks_extreme = block.mode != Word::absent;
  std::int64_t found = 0;
  Number best;
  for (std::int64_t i = 0; i <= last - first; ++i) {
    count_step();
    const Number seen = attribute_of(entity.kind, slot_of(entity.kind, {first + i, entity.width}),
                                     tested.attribute);
    if (seeks_extreme) {
      if (found != 0 && compare(seen, best) * (block.mode == Word::max ? 1 : -1) <= 0) continue;
      best = seen;
    } else if (apply(block.relation, seen, wanted).truncated() == 0) {
      continue;
    }
    found = block.verb == Verb::count ? found + 1 : first + i;
    if (block.verb == Verb::select && !seeks_extreme) break;
  }
  assign(operands[A], Number(found));
  if (found == 0) branch(operands[F]);
}

/// The block whose work an EXECUTE does.
const Instruction& Engine::executed_by(const Instruction& block) {
  const Instruction& other = block_at(slot(block.operands[A]));
  const Verb verb = other.verb;
  const bool needs_its_place =
      verb == Verb::generate || verb == Verb::execute || verb == Verb::assemble ||
      verb == Verb::gather || verb == Verb::match ||
      (verb == Verb::transfer && (other.words[A] == Word::both || other.words[A] == Word::all));
  if (needs_its_place)
    throw RunError(
        fmt::format("the {} on line {} cannot be executed", other.name, other.place.line));
  return other;
}

void Engine::displace(const Instruction& block) {
  const std::int64_t number = whole(block.operands[A], 0);
  const std::vector<Transaction>& all = state_.chains.transactions;
  const auto found = std::find_if(all.begin(), all.end(), [&](const Transaction& other) {
    return other.number == number && other.where != Where::gone && other.block != none;
  });
  if (found == all.end()) return branch(block.operands[D]);
  const auto id = static_cast<Id>(found - all.begin());
  if (block.has(C) && found->where == Where::future)
    assign_for(id, block.operands[C], Number::of(found->due - state_.clock));
  send(id, slot(block.operands[B]));
}

}  // namespace exadevs::gpss
