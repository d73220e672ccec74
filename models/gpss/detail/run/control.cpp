#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/report.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

constexpr std::int64_t stream_spacing = 100'000;

}  // namespace

void Engine::begin(std::uint64_t key, bool replays) {
  state_.key = key;
  state_.replays = replays;
  set_clock(Number().to_time());
  for (Id block = 0; block < program_.block_count; ++block) state_.blocks.push_back({0, 0, block});
  state_.chains.lines.resize(program_.block_count);
  state_.control.files.resize(program_.files.size());
  for (const std::string& characters : program_.texts) text(characters);
  make_room();
  for (const Global& global : program_.globals) {
    const Number zero = global.type == Global::Type::text      ? text("")
                        : global.type == Global::Type::integer ? Number()
                                                               : Number().as_fraction();
    state_.entities.globals.resize(global.offset + global.size, zero);
  }
}

/// Gives every entity that has a slot its initial state.
void Engine::make_room() {
  Entities& all = state_.entities;
  const auto count = [&](Kind kind) {
    return program_.directories[kind].keys.size() + all.computed[kind].size();
  };
  all.facilities.resize(count(Kind::facility));
  all.storages.resize(count(Kind::storage));
  all.queues.resize(count(Kind::queue));
  all.chains.resize(count(Kind::chain));
  all.switches.resize(count(Kind::logic));
  all.savevalues.resize(count(Kind::savevalue));
  all.matrices.resize(count(Kind::matrix));
  all.tables.resize(count(Kind::table));
  all.groups.resize(count(Kind::group));
  all.functions.resize(count(Kind::function), none);
  all.variables.resize(count(Kind::variable), none);
  all.booleans.resize(count(Kind::boolean), none);
  const auto seeded = static_cast<Id>(all.streams.size());
  if (seeded == count(Kind::stream)) return;
  all.streams.resize(count(Kind::stream));
  const std::int64_t spacing = program_.dialect == Dialect::h ? stream_spacing : 1;
  for (const auto* slots :
       {&program_.directories[Kind::stream].slots, &std::as_const(all.computed[Kind::stream])}) {
    for (const auto& [key, stream] : *slots) {
      if (stream >= seeded) seed_stream(stream, key.number % INT32_MAX * spacing);
    }
  }
}

void Engine::end_warm_up() {
  set_clock(*std::exchange(state_.warm_up, {}) - state_.origin);
  reset({.verb = Verb::reset});
}

/// Up to the next START, or the end.
void Engine::run_commands() {
  Control& control = state_.control;
  while (control.start == none && !control.has_ended) {
    if (control.next_command == program_.commands.size()) {
      control.has_ended = true;
    } else {
      at_ = &program_.commands[control.next_command++];
      count_step();
      execute(*at_);
    }
  }
}

void Engine::command(const Instruction& instruction) {
  const auto& operands = instruction.operands;
  Entities& all = state_.entities;
  switch (instruction.verb) {
    case Verb::start:
      return start(instruction);
    case Verb::reset:
    case Verb::clear:
      return reset(instruction);
    case Verb::report:
      return keep_report(true);
    case Verb::repeat:
      return for_each_item(instruction.items,
                           [&](Id) { execute(program_.steps[instruction.target]); });
    case Verb::table:
    case Verb::qtable:
      return define_table(instruction);
    case Verb::jump:
      if (!instruction.has(A) || !holds(operands[A]))
        state_.control.next_command = instruction.target;
      return;
    case Verb::matrix: {
      const std::int64_t rows = amount(operands[B], 1, 1);
      const std::int64_t columns = amount(operands[C], 1, 1);
      if (rows * columns > limits::entities)
        throw RunError(fmt::format("a matrix may have at most {} cells", limits::entities));
      const Id matrix = slot(operands[A]);
      all.matrices[matrix] = {rows, columns, std::vector<Number>(rows * columns)};
      return;
    }
    case Verb::fill: {
      const Number filling = value(operands[B]);
      const Id matrix = slot(operands[A]);
      std::fill(all.matrices[matrix].cells.begin(), all.matrices[matrix].cells.end(), filling);
      return changed(Kind::matrix, matrix);
    }
    case Verb::define: {
      const Kind kind = program_.nodes[operands[A]].kind;
      const Id entity = slot(operands[A]);
      if (kind == Kind::function) all.functions[entity] = instruction.target;
      if (kind == Kind::variable) all.variables[entity] = operands[B];
      if (kind == Kind::boolean) all.booleans[entity] = operands[B];
      return changed(kind, entity);
    }
    case Verb::replace: {
      const Id block = slot(operands[A]);
      state_.blocks[block].definition = instruction.target;
      for (Id id = 0; id < state_.chains.transactions.size(); ++id) {
        Transaction& other = transaction(id);
        if (other.where == Where::waiting) send(id, other.chooses ? other.block + 1 : other.next);
      }
      return;
    }
    default:
      state_.control.has_ended = true;
  }
}

void Engine::start(const Instruction& instruction) {
  Control& control = state_.control;
  control.termination_count = whole(instruction.operands[A], 1);
  if (control.termination_count < 1) throw RunError("the termination count must be at least 1");
  control.until_snap = control.snap_interval = amount(instruction.operands[C], 0);
  control.start = control.next_command - 1;
  for (Id block = 0; block < program_.block_count; ++block) {
    if (block_at(block).verb == Verb::generate && state_.blocks[block].generated == 0)
      breed(block, true);
  }
  for (Id table = 0; table < state_.entities.tables.size(); ++table) {
    const Table& each = state_.entities.tables[table];
    if (each.definition != none && each.timer == 0 &&
        program_.commands[each.definition].words[B] == Word::rt)
      time_rate(table);
  }
}

void Engine::keep_report(bool is_printed) {
  Control& control = state_.control;
  if (std::exchange(control.prints_last_report, is_printed)) {
    control.kept_figures += control.last_report.size();
    control.earlier_reports.push_back(std::move(control.last_report));
  }
  if (control.kept_figures > limits::report_figures) {
    throw RunError(fmt::format("the reports so far hold over {} figures; give START the operand NP",
                               limits::report_figures));
  }
  control.last_report = report_at(program_, state_, state_.clock);
}

/// RESET and CLEAR. The instruction's items are the entities that it spares.
void Engine::reset(const Instruction& instruction) {
  const bool clears = instruction.verb == Verb::clear;
  ByKind<std::set<Id>> spared;
  for (const Item& item : instruction.items)
    spared[program_.nodes[item.node].kind].insert(slot(item.node));
  if (clears) {
    state_.origin += state_.clock;
    set_clock(Number().to_time());
    state_.chains = {};
    state_.chains.lines.resize(program_.block_count);
  }
  state_.reset_at = clock();
  for (BlockState& block : state_.blocks) {
    if (clears) block.current = block.generated = 0;
    block.total = block.current;
  }

  Entities& all = state_.entities;
  const auto each = [&](Kind kind, auto& entities, const auto& action) {
    for (Id entity = 0; entity < entities.size(); ++entity) {
      const bool holds_data =
          kind == Kind::savevalue || kind == Kind::logic || kind == Kind::matrix;
      if (spared[kind].contains(entity) && (holds_data || !clears)) continue;
      action(entities[entity]);
      changed(kind, entity);
    }
  };
  const auto restart = [&](Usage& usage) {
    if (clears) usage = {};
    usage.reset(now());
  };
  each(Kind::facility, all.facilities, [&](Facility& facility) {
    if (clears) facility = {};
    restart(facility.usage);
  });
  each(Kind::storage, all.storages, [&](Storage& storage) {
    storage.is_available |= clears;
    restart(storage.usage);
  });
  each(Kind::queue, all.queues, [&](Queue& queue) {
    queue.zero_entries = 0;
    restart(queue.usage);
  });
  each(Kind::chain, all.chains, [&](Chain& chain) {
    if (clears) chain = {};
    restart(chain.usage);
  });
  each(Kind::table, all.tables, [&](Table& table) {
    table.weighted = {.counts = std::vector<std::int64_t>(table.weighted.counts.size())};
    table.unweighted = table.weighted;
    if (!clears) return;
    table.memory.reset();
    table.timer = 0;
  });
  if (!clears) return;
  each(Kind::group, all.groups, [](Group& group) { group = {}; });
  if (instruction.mode == Word::off) return;
  each(Kind::savevalue, all.savevalues, [](Number& value) { value = {}; });
  each(Kind::logic, all.switches, [](std::uint8_t& is_set) { is_set = 0; });
  each(Kind::matrix, all.matrices,
       [](Matrix& matrix) { std::fill(matrix.cells.begin(), matrix.cells.end(), Number()); });
}

/// Operand A is the table itself, so the others are one place further than as written.
void Engine::define_table(const Instruction& instruction) {
  const auto& operands = instruction.operands;
  Table table;
  table.definition = state_.control.next_command - 1;
  table.first_limit = value(operands[C]);
  table.width = value(operands[D]);
  const std::int64_t classes = amount(operands[E], 1, 1);
  if (table.width.to_double() <= 0) throw RunError("the width of the classes must be positive");
  if (classes > limits::entities)
    throw RunError(fmt::format("a table may have at most {} classes", limits::entities));
  table.weighted.counts.resize(classes);
  table.unweighted = table.weighted;
  const Id defined = slot(operands[A]);
  state_.entities.tables[defined] = std::move(table);
  for (Queue& queue : state_.entities.queues) std::erase(queue.tables, defined);
  if (instruction.verb != Verb::qtable) return;
  const Id queue = slot(operands[B]);
  state_.entities.queues[queue].tables.push_back(defined);
}

}  // namespace exadevs::gpss
