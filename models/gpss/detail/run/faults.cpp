#include <exadevs/core/error.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/report.hpp>

#include <fmt/core.h>

// Messages are put together here, which keeps that code out of the loops.
namespace exadevs::gpss {

void Engine::refuse(const char* pattern, std::int64_t a, std::int64_t b, std::int64_t c) {
  throw RunError(fmt::format(fmt::runtime(pattern), a, b, c));
}

void Engine::refuse(Kind kind, Id slot, const char* pattern, std::int64_t a, std::int64_t b) const {
  refuse(kind, slot, fmt::format(fmt::runtime(pattern), a, b));
}

void Engine::refuse(Kind kind, Id slot, const std::string& what) const {
  throw RunError(
      fmt::format("{} {} {}", noun_of(kind), entity_names(program_, state_, kind)[slot], what));
}

void Engine::fail(const RunError& error) {
  const Instruction& at = at_ != nullptr ? *at_ : program_.commands[state_.control.start];
  std::string subject = at.name;
  for (Id block = 0; block < state_.blocks.size(); ++block) {
    if (&block_at(block) == &at) subject = fmt::format("block {} ({})", block + 1, at.name);
  }
  if (self_ != none) subject += fmt::format(", transaction {}", self().number);
  if (step_ != nullptr)
    subject += fmt::format(", line {} in procedure {}", step_->place.line, step_->name);
  throw ModelError(InputError(at.place, fmt::format("{}, clock {}: {}", subject,
                                                    state_.clock.to_string(), error.what()))
                       .what());
}

}  // namespace exadevs::gpss
