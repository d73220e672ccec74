#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/ports.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/state_fields.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <boost/container/small_vector.hpp>

#include <memory>

namespace exadevs::ddml::detail {

struct FilePorts {
  std::vector<Input<Value>> inputs;
  std::vector<Output<Value>> outputs;
  /// One if the type can halt the run; having it costs a model its independence from other ranks.
  std::vector<Halt> halts;
};

FilePorts ports_of(const Type& type);

/// A port of a coupled model that the messages of an output pass, and whose domain is narrower.
/// Coupled models do not exist at run time, so the sender checks for them.
struct Guard {
  Index output;
  const Port* port;

  auto operator<=>(const Guard&) const = default;
};

/// What does not change in an atomic model. The elements of an array share it where they can.
struct Setup {
  std::shared_ptr<const Program> program;
  const Type& type;
  const Behaviour& behaviour;
  std::vector<Value> parameters;
  std::vector<Guard> guards;
};

/// The atomic model that runs a type's states and rules.
class Machine {
 public:
  using Ports = FilePorts;

  explicit Machine(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {}

  Ports ports() const { return ports_of(setup_->type); }
  auto fields() { return std::tie(state_, remaining_, elapsed_, now_, variables_); }

  void initialize(Context& context);
  Time time_advance() const { return remaining_; }
  void output(Ports& ports) const;
  void internal(Context& context);
  void external(const Ports& ports, const Time& elapsed, Context& context);
  void confluent(const Ports& ports, Context& context);
  void report(Results& results) const;
  void show(StateFields& fields) const;

 private:
  const Behaviour& behaviour() const { return setup_->behaviour; }
  const State& state() const { return behaviour().states[state_]; }

  Frame observing() const;
  Frame changing(Context& context);

  const Rule& internal_rule(Frame& frame) const;
  const Rule* find_rule(std::vector<Rule> State::*rules, Index port, Frame& frame) const;
  void send(const Send& send, const Value& value, Frame& frame, Ports& ports) const;
  /// Offers the messages to the external rules, but for the one at position `taken` among them all.
  void receive(const Ports& ports, Frame& frame, std::size_t taken = none);
  void expire(const Rule& rule, Frame& frame);
  void assign(const std::vector<Assignment>& assignments, Frame& frame);
  void enter(Index target, Frame& frame);
  void run_entry(const State& entered, Frame& frame);
  void check_invariants(Frame& frame) const;

  std::shared_ptr<const Setup> setup_;
  Index index_ = 0;
  Index state_ = 0;
  /// Both as of the last transition. Times are relative, so that states with one future are equal;
  /// `elapsed_` and `now_` stay zero in a type that never reads them.
  Time remaining_;
  Time elapsed_;
  Time now_;
  boost::container::small_vector<Value, 2> variables_;
};

}  // namespace exadevs::ddml::detail
