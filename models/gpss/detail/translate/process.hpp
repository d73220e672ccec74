#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/state_fields.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>

namespace exadevs::gpss {

/// Only a whole program in GPSS/H, with the default seed, draws what GPSS/H does.
void begin_run(const Program& program, State& state, Context& context);
/// A whole program's figures are the model's, and a component's its own.
void report_run(const Program& program, const State& state, Results& results);

/// A running program as an atomic model.
class Process {
 public:
  explicit Process(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

  void initialize(Context& context) { begin_run(*program_, state_, context); }
  Time time_advance() const { return state_.departures.empty() ? wait_ : Time(); }
  void internal();
  void report(Results& results) const { report_run(*program_, state_, results); }
  void show(StateFields& fields) const;
  auto fields() { return std::tie(state_, wait_); }

  /// For a component. `give` calls Engine::inject for each message.
  void receive(const Time& elapsed, const std::function<void(Engine&)>& give);
  const State& state() const { return state_; }

 private:
  std::shared_ptr<const Program> program_;
  State state_;
  Time wait_;
};

}  // namespace exadevs::gpss
