#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/ddml/detail/figure.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/machine.hpp>

#include <fmt/core.h>

namespace exadevs::ddml::detail {
namespace {

/// Calls `visit` with the port of each message, which `frame` then holds, until it returns false.
template <class Visit>
void for_each_message(const FilePorts& ports, const Type& type, Frame& frame, Visit visit) {
  for (Index port = 0; port < ports.inputs.size(); ++port) {
    if (ports.inputs[port].empty()) continue;
    const Port& declared = type.inputs[port];
    for (const Value& message : ports.inputs[port]) {
      Value admitted;
      frame.message = &message;
      if (!declared.domain.plainly_contains(message)) {
        admitted = admit(message, declared, declared.where);
        frame.message = &admitted;
      }
      const bool goes_on = visit(port);
      frame.message = nullptr;
      if (!goes_on) return;
    }
  }
}

std::size_t address(const Expression& element, Frame& frame) {
  const Value value = evaluate(element, frame);
  const auto number = value.exact() != nullptr ? value.exact()->to_integer() : std::nullopt;
  if (number && *number >= 0) return *number;
  throw Fault(element.where, "an element must be an integer from 0, not " + value.quoted());
}

[[gnu::noinline]] Time uncertain_duration(const Value& real, const Behaviour& behaviour,
                                          const Position& where) {
  const auto of = [&](const Value& end) { return Value(duration(end, behaviour, where)); };
  if (real < Value()) of(Value(-1.0));
  const std::string step = behaviour.resolution.value_or(0).to_string();
  return *enclose_monotone("rounds an uncertain real to steps of " + step, real, of).exact();
}

Time time_of(const Value& lasts, const Behaviour& behaviour, const Position& where) {
  return lasts.uncertain_real() == nullptr ? duration(lasts, behaviour, where)
                                           : uncertain_duration(lasts, behaviour, where);
}

void add_to_total(const Report& report, const Value& value, Results& results) {
  Result::Figure figure = own_figure(value);
  const bool is_sum = report.mode == Report::Mode::sum;
  if (value.exact() != nullptr && report.kinds != kind::integer) {
    figure = *value.exact();
  } else if (!std::holds_alternative<std::int64_t>(figure) &&
             (is_sum || report.kinds != kind::real)) {
    throw Fault(report.value.where,
                fmt::format("{} cannot go into this total, which must be exact and, if it is "
                            "an integer, fit 64 bits. Use round(x, step).",
                            value.quoted()));
  }
  if (!is_sum) {
    (results.*(report.mode == Report::Mode::min ? &Results::least : &Results::greatest))(
        report.name, figure);
  } else if (const auto* count = std::get_if<std::int64_t>(&figure)) {
    results.add(report.name, *count);
  } else {
    results.add(report.name, *value.exact());
  }
}

}  // namespace

FilePorts ports_of(const Type& type) {
  FilePorts ports;
  for (const Port& port : type.inputs) ports.inputs.emplace_back(port.name);
  for (const Port& port : type.outputs) ports.outputs.emplace_back(port.name);
  // No port of a file can have this name.
  if (type.behaviour() != nullptr && type.behaviour()->halts) ports.halts.emplace_back("[halt]");
  return ports;
}

Frame Machine::observing() const {
  // Only assignments write to variables, and those take a frame from changing().
  return {.parameters = setup_->parameters.data(),
          .variables = const_cast<Value*>(variables_.data()),
          .elapsed = &elapsed_,
          .remaining = &remaining_,
          .now = &now_,
          .state = &state().label,
          .index = index_};
}

Frame Machine::changing(Context& context) {
  if ((behaviour().uses & use::now) != 0) now_ = context.now();
  Frame frame = observing();
  frame.random = &context.random();
  return frame;
}

void Machine::initialize(Context& context) {
  index_ = static_cast<Index>(context.index());
  const std::vector<Slot>& slots = behaviour().variables;
  variables_.resize(slots.size());
  Frame frame = changing(context);
  for (std::size_t i = 0; i < slots.size(); ++i)
    variables_[i] = admit(evaluate(slots[i].initial, frame), slots[i], slots[i].initial.where);
  enter(0, frame);
}

void Machine::output(Ports& ports) const {
  Frame frame = observing();
  const Time now = (behaviour().uses & use::now) != 0 ? now_ + remaining_ : Time();
  frame.now = &now;
  const Rule& rule = internal_rule(frame);
  for (const Send& message : rule.sends) {
    const Value value = evaluate(message.value, frame);
    if (!message.each) {
      send(message, value, frame, ports);
    } else if (value.list() != nullptr) {
      for (const Value& item : *value.list()) send(message, item, frame, ports);
    } else {
      throw Fault(message.value.where, "'each' needs a list, not " + value.quoted());
    }
  }
  if (rule.halt) ports.halts.front().send(evaluate(*rule.halt, frame).to_string());
}

void Machine::send(const Send& send, const Value& value, Frame& frame, Ports& ports) const {
  const Port& port = setup_->type.outputs[send.port];
  Value message =
      port.domain.plainly_contains(value) ? value : admit(value, port, send.value.where);
  for (const Guard& guard : setup_->guards) {
    if (guard.output == send.port) admit(message, *guard.port, send.value.where);
  }
  if (send.element)
    return ports.outputs[send.port].send_to(address(*send.element, frame), std::move(message));
  ports.outputs[send.port].send(std::move(message));
}

void Machine::internal(Context& context) {
  Frame frame = changing(context);
  expire(internal_rule(frame), frame);
}

void Machine::external(const Ports& ports, const Time& elapsed, Context& context) {
  if (!remaining_.is_infinite()) remaining_ -= elapsed;
  if ((behaviour().uses & use::elapsed) != 0) elapsed_ += elapsed;
  Frame frame = changing(context);
  receive(ports, frame);
}

void Machine::confluent(const Ports& ports, Context& context) {
  if ((behaviour().uses & use::elapsed) != 0) elapsed_ += remaining_;
  remaining_ = 0;
  Frame frame = changing(context);
  const Rule* rule = nullptr;
  std::size_t position = 0;
  for_each_message(ports, setup_->type, frame, [&](Index port) {
    rule = find_rule(&State::confluent, port, frame);
    if (rule != nullptr) expire(*rule, frame);
    position += rule == nullptr ? 1 : 0;
    return rule == nullptr;
  });
  if (rule == nullptr) expire(internal_rule(frame), frame);
  receive(ports, frame, position);
}

void Machine::receive(const Ports& ports, Frame& frame, std::size_t taken) {
  std::size_t position = 0;
  for_each_message(ports, setup_->type, frame, [&](Index port) {
    frame.calls = 0;
    const Rule* rule = position++ != taken ? find_rule(&State::external, port, frame) : nullptr;
    if (rule == nullptr) return true;
    assign(rule->assignments, frame);
    if (rule->to != none) {
      enter(rule->to, frame);
    } else if (state().has_invariant) {
      check_invariants(frame);
    }
    return true;
  });
}

const Rule& Machine::internal_rule(Frame& frame) const {
  if (const Rule* rule = find_rule(&State::internal, none, frame)) return *rule;
  throw Fault(
      state().where,
      fmt::format("the time of the state {} is up, but the 'if' of no internal rule holds. Add "
                  "a last rule without 'if'.",
                  quote(state().name)));
}

const Rule* Machine::find_rule(std::vector<Rule> State::*rules, Index port, Frame& frame) const {
  return behaviour().find_rule(state_, rules, [&](const Rule& rule) {
    return (rule.port == port || rule.port == none) &&
           (!rule.condition || holds(*rule.condition, frame));
  });
}

void Machine::expire(const Rule& rule, Frame& frame) {
  assign(rule.assignments, frame);
  enter(rule.to != none ? rule.to : state_, frame);
}

void Machine::assign(const std::vector<Assignment>& assignments, Frame& frame) {
  for (const auto& [slot, expression] : assignments) {
    Value& variable = variables_[slot];
    variable = evaluate(expression, frame);
    const Slot& declared = behaviour().variables[slot];
    if (!declared.domain.plainly_contains(variable))
      variable = admit(variable, declared, expression.where);
  }
}

void Machine::enter(Index target, Frame& frame) {
  const std::vector<State>& states = behaviour().states;
  state_ = states[target].leaf;
  const State& entered = states[state_];
  frame.state = &entered.label;
  elapsed_ = 0;
  if (entered.has_entry) run_entry(entered, frame);
  if (entered.has_invariant) check_invariants(frame);
  if (entered.timer == none) {
    remaining_ = Time::infinity();
    return;
  }
  const Expression& lasts = *states[entered.timer].lasts;
  const Value* ready = peek(lasts, frame);
  remaining_ = ready != nullptr ? time_of(*ready, behaviour(), lasts.where)
                                : time_of(evaluate(lasts, frame), behaviour(), lasts.where);
}

void Machine::run_entry(const State& entered, Frame& frame) {
  if (entered.parent != none) run_entry(behaviour().states[entered.parent], frame);
  assign(entered.entry, frame);
}

void Machine::check_invariants(Frame& frame) const {
  for (Index around = state_; around != none; around = behaviour().states[around].parent) {
    const State& owner = behaviour().states[around];
    if (!owner.invariant || holds(*owner.invariant, frame)) continue;
    std::string values;
    for (std::size_t i = 0; i < variables_.size(); ++i)
      values += fmt::format("{} {} = {}", i == 0 ? ", with" : ",", behaviour().variables[i].name,
                            variables_[i].quoted());
    throw Fault(owner.node->find("invariant")->where,
                fmt::format("the invariant of {} does not hold in the state {}{}",
                            quote(owner.name), quote(state().name), values));
  }
}

void Machine::report(Results& results) const {
  Frame frame = observing();
  for (const Report& report : behaviour().reports) {
    const Value value = evaluate(report.value, frame);
    if (report.mode == Report::Mode::own) {
      results.set(report.name, own_figure(value));
    } else {
      add_to_total(report, value, results);
    }
  }
}

void Machine::show(StateFields& fields) const {
  fields.add("state", state().name);
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const std::string& declared = behaviour().variables[i].name;
    const std::string name = declared == "state" ? "variable state" : declared;
    if (const bool* truth = variables_[i].boolean()) {
      fields.add(name, *truth);
    } else {
      std::visit([&](const auto& figure) { fields.add(name, figure); }, own_figure(variables_[i]));
    }
  }
}

}  // namespace exadevs::ddml::detail
