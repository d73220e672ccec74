#include <exadevs/core/coupled.hpp>
#include <exadevs/gpss/detail/run/report.hpp>
#include <exadevs/gpss/detail/translate/process.hpp>
#include <exadevs/gpss/detail/translate/translations.hpp>

#include <fmt/core.h>

namespace exadevs::gpss {

void begin_run(const Program& program, State& state, Context& context) {
  Random& random = context.random();
  Engine(program, state)
      .begin(random(), program.dialect == Dialect::h && !program.is_open && random.seed() == 1);
  if (!context.warm_up().is_zero()) state.warm_up = context.warm_up();
}

void report_run(const Program& program, const State& state, Results& results) {
  if (state.warm_up && *state.warm_up <= results.end()) {
    State later = state;
    Engine(program, later).elapse(results.end() - state.origin - state.clock);
    return report_run(program, later, results);
  }
  for (const auto& [name, figure] : outcome_at(program, state, results.end()))
    program.is_open ? results.set(name, figure) : results.greatest(name, figure);
}

void Process::internal() {
  if (!state_.departures.empty()) return state_.departures.clear();
  Engine engine(*program_, state_);
  engine.elapse(wait_);
  engine.settle();
  wait_ = time_to_next_event(state_);
}

void Process::receive(const Time& elapsed, const std::function<void(Engine&)>& give) {
  Engine engine(*program_, state_);
  engine.elapse(elapsed);
  engine.settle();
  give(engine);
  engine.settle();
  wait_ = time_to_next_event(state_);
}

void Process::show(StateFields& fields) const {
  const auto block_at = [&](Id block) -> const Instruction& {
    return program_->blocks[state_.blocks[block].definition];
  };
  std::string moves;
  for (const Move& move : state_.moves) {
    moves +=
        fmt::format("{}transaction {} from line {} ({}) to line {} ({})", moves.empty() ? "" : "; ",
                    move.transaction, block_at(move.first).place.line, block_at(move.first).name,
                    block_at(move.last).place.line, block_at(move.last).name);
  }
  fields.add("clock", state_.clock);
  fields.add("block_executions", state_.executions);
  fields.add("moves", moves);
}

Model as_atomic(const std::shared_ptr<const Program>& program) {
  Coupled<> top;
  top.add(drawing_model, Process(program));
  return top;
}

}  // namespace exadevs::gpss
