#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/limits.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::ddml {
namespace {

constexpr std::size_t unbounded = std::numeric_limits<std::size_t>::max();

bool uses_index(const std::optional<Expression>& expression) {
  return expression && (expression->uses & use::index) != 0;
}

std::optional<std::size_t> natural(const Value& value, std::size_t end) {
  const auto number = value.exact() != nullptr ? value.exact()->to_integer() : std::nullopt;
  if (!number || *number < 0 || static_cast<std::size_t>(*number) >= end) return std::nullopt;
  return *number;
}

/// For how many values of `index`, from the present one on, the expression is sure to rise by one
/// at each. It knows sums and remainders, which makes a chain or a ring cost the same at any size.
std::size_t rising_run(const Expression& expression, Frame& frame) {
  if (expression.op == Op::index) return unbounded;
  if (expression.op != Op::add && expression.op != Op::subtract && expression.op != Op::modulo)
    return 1;
  const Expression& left = expression.operands[0];
  const Expression& right = expression.operands[1];
  if ((right.uses & use::index) != 0)
    return expression.op == Op::add && (left.uses & use::index) == 0 ? rising_run(right, frame) : 1;
  if (expression.op != Op::modulo) return rising_run(left, frame);
  const auto divisor = natural(evaluate(right, frame), unbounded);
  const auto rest = natural(evaluate(expression, frame), unbounded);
  return divisor && rest ? std::min(rising_run(left, frame), *divisor - *rest) : 1;
}

class Wiring {
 public:
  Wiring(const Structure& structure, const std::vector<Value>& parameters)
      : structure_(structure), frame_{.parameters = parameters.data()} {}

  Layout lay_out() {
    for (const Component& component : structure_.components)
      layout_.sizes.push_back(size_of(component));
    for (const Coupling& coupling : structure_.couplings) {
      const End& runner = coupling.from.ranges() ? coupling.from : coupling.to;
      const std::size_t count = runner.ranges() ? layout_.sizes[runner.component] : 1;
      for (frame_.index = 0; frame_.index < count; frame_.calls = 0)
        frame_.index += add_run(coupling);
    }
    return std::move(layout_);
  }

 private:
  std::size_t size_of(const Component& component) {
    if (!component.size) return 1;
    const Value size = evaluate(*component.size, frame_);
    if (const auto count = natural(size, limits::atomics + 1)) return *count;
    throw Fault(component.size->where,
                fmt::format("the size of an array must be an integer from 0 to {}, not {}.",
                            limits::atomics, size.quoted()));
  }

  /// `beyond` is 1 for the bounds of a slice, which may be just past the last element.
  std::size_t subscript(const Expression& expression, const End& end, std::size_t beyond) {
    const Value value = evaluate(expression, frame_);
    const std::size_t size = layout_.sizes[end.component];
    if (const auto element = natural(value, size + beyond)) return *element;
    throw Fault(expression.where,
                fmt::format("{} is outside {}, which has {} elements counted from 0. {}",
                            value.quoted(), quote(structure_.components[end.component].name), size,
                            (expression.uses & use::index) != 0
                                ? fmt::format("It happens at index {}: wrap around with %, or end "
                                              "the coupling with an 'if'.",
                                              frame_.index)
                                : "Change the subscript or the size."));
  }

  Elements elements(const End& end) {
    if (end.component == none) return {};
    if (end.form == End::Form::element) {
      const std::size_t element = subscript(*end.first, end, 0);
      return {element, element + 1};
    }
    const Elements range{end.first ? subscript(*end.first, end, 1) : 0,
                         end.last ? subscript(*end.last, end, 1) : layout_.sizes[end.component]};
    if (range.last < range.first) {
      throw Fault(end.where, fmt::format("the slice {}:{} runs backwards. Swap its bounds.",
                                         range.first, range.last));
    }
    return range;
  }

  Time delay(const Coupling& coupling) {
    if (!coupling.delay) return {};
    const Value value = evaluate(*coupling.delay, frame_);
    const Time* time = value.exact();
    if (time != nullptr && !time->is_negative() && !time->is_infinite()) return *time;
    throw Fault(coupling.delay->where,
                fmt::format("a delay must be an exact, finite time that is not negative, not {}.",
                            value.quoted()));
  }

  std::size_t run_of(const End& end, const Elements& start) {
    if (end.form != End::Form::element) return 1;
    return std::min(rising_run(*end.first, frame_), layout_.sizes[end.component] - start.first);
  }

  /// Adds the coupling for the present index and as many as follow suit, and returns their number.
  std::size_t add_run(const Coupling& coupling) {
    if (coupling.condition && !holds(*coupling.condition, frame_)) return 1;
    Wire wire{&coupling, elements(coupling.from), elements(coupling.to), delay(coupling),
              coupling.from.form == End::Form::element && coupling.to.form == End::Form::element};
    std::size_t run = 1;
    if (wire.is_pairwise && !uses_index(coupling.condition) && !uses_index(coupling.delay)) {
      run = std::min(run_of(coupling.from, wire.from), run_of(coupling.to, wire.to));
      wire.from.last += run - 1;
      wire.to.last += run - 1;
    }
    add(std::move(wire));
    return run;
  }

  void add(Wire wire) {
    std::vector<Wire>& wires = layout_.wires;
    if (Wire* last = wires.empty() ? nullptr : &wires.back();
        last != nullptr && wire.is_pairwise && last->coupling == wire.coupling &&
        last->from.last == wire.from.first && last->to.last == wire.to.first &&
        last->delay == wire.delay) {
      last->from.last = wire.from.last;
      last->to.last = wire.to.last;
    } else if (wires.size() < limits::couplings) {
      wires.push_back(std::move(wire));
    } else {
      throw Fault(
          wire.coupling->from.where,
          fmt::format("a model may have at most {} separate couplings. Couple whole arrays, or "
                      "neighbours, or use name[element].",
                      limits::couplings));
    }
  }

  const Structure& structure_;
  Frame frame_;
  Layout layout_;
};

}  // namespace

Value admit(const Value& value, const Port& target, const Position& where) {
  try {
    return target.domain.admit(value, target.title);
  } catch (const ValueError& error) {
    throw Fault(where, error.what());
  }
}

Time duration(const Value& value, const Behaviour& behaviour, const Position& where) {
  if (const Time* exact = value.exact(); exact != nullptr && !exact->is_negative()) return *exact;
  if (value.real() != nullptr && *value.real() >= 0) {
    if (behaviour.resolution) return Time::nearest(*value.real(), *behaviour.resolution);
    throw Fault(where,
                "this duration is a real, and times are exact. Say what to round it to: add "
                "'resolution: 1ms' to the type or the file, or write round(x, 1ms).");
  }
  throw Fault(where, fmt::format("a state cannot last {}. Give a time that is not negative.",
                                 value.quoted()));
}

std::vector<Value> with_defaults(const Type& type, std::vector<std::optional<Value>> given) {
  std::vector<Value> values(type.parameters.size());
  Frame frame{.parameters = values.data()};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Slot& slot = type.parameters[i];
    values[i] = given[i] ? std::move(*given[i])
                         : admit(evaluate(slot.initial, frame), slot, slot.initial.where);
  }
  return values;
}

std::vector<Value> parameters_of(const Component& component, const std::vector<Value>& outer,
                                 std::size_t element) {
  const std::vector<Slot>& slots = component.type->parameters;
  std::vector<std::optional<Value>> given(slots.size());
  Frame frame{.parameters = outer.data(), .index = element};
  for (const auto& [slot, value] : component.arguments)
    given[slot] = admit(evaluate(value, frame), slots[slot], value.where);
  return with_defaults(*component.type, std::move(given));
}

Layout lay_out(const Structure& structure, const std::vector<Value>& parameters) {
  return Wiring(structure, parameters).lay_out();
}

}  // namespace exadevs::ddml
