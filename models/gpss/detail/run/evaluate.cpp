#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/library.hpp>
#include <exadevs/gpss/detail/run/report.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace exadevs::gpss {
namespace {

constexpr std::int64_t max_exact_power = 64;

Number truth(bool holds) { return Number(holds ? 1 : 0); }

Number power_of(const Number& base, const Number& exponent) {
  if (!exponent.is_integer() || std::abs(exponent.truncated()) > max_exact_power)
    return Number::real(std::pow(base.to_double(), exponent.to_double()));
  Number product(1);
  for (std::int64_t i = std::abs(exponent.truncated()); i > 0; --i) product = product * base;
  return exponent.truncated() < 0 ? Number(1) / product : product;
}

Number fitted(const Number& value, bool is_whole) {
  if (value.is_text()) return value;
  return is_whole ? Number(value.truncated()) : value.as_fraction();
}

}  // namespace

Number apply(Op op, const Number& a, const Number& b) {
  switch (op) {
      // clang-format off
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::divide_by_type: return a.is_integer() && b.is_integer() ? Number((a / b).truncated()) : a / b;
    case Op::divide_whole: return Number((a / b).truncated());
    case Op::modulo: return a - b * Number((a / b).truncated());
    case Op::power: return power_of(a, b);
    case Op::negate: return -a;
    case Op::truncate: return Number(a.truncated());
    case Op::absolute: return a.to_double() < 0 ? -a : a;
    case Op::equal: return truth(compare(a, b) == 0);
    case Op::unequal: return truth(compare(a, b) != 0);
    case Op::less: return truth(compare(a, b) < 0);
    case Op::less_or_equal: return truth(compare(a, b) <= 0);
    case Op::greater: return truth(compare(a, b) > 0);
    case Op::greater_or_equal: return truth(compare(a, b) >= 0);
    case Op::both: return truth(a.to_double() != 0 && b.to_double() != 0);
    case Op::either: return truth(a.to_double() != 0 || b.to_double() != 0);
    default: return truth(a.to_double() == 0);
      // clang-format on
  }
}

std::int64_t Engine::count_in(Id node, std::int64_t least) {
  constexpr std::int64_t most = INT32_MAX;
  const std::int64_t count = value(node).truncated();
  if (count >= least && count <= most) return count;
  refuse("a count must be from {} to {}, not {}", least, most, count);
}

Number Engine::value_for(Id transaction, Id node) {
  const Id asker = std::exchange(self_, transaction);
  const Number found = value(node);
  self_ = asker;
  return found;
}

Number Engine::compute(const Node& node) {
  if (++depth_ > 4 * limits::nesting)
    refuse("a variable, a function or a procedure is defined by itself");
  const Number result = operate(node);
  --depth_;
  return result;
}

Number Engine::operate(const Node& node) {
  if (node.op == Op::attribute) return attribute(node);
  if (node.op == Op::draw) return draw(node);
  if (node.op == Op::call) return call(node);
  if (node.op == Op::join) {
    std::string joined;
    for (const Id part : node.operands) joined += shown(value(part));
    return text(joined);
  }
  const Number first = value(node.operands[0]);
  if (node.op != Op::function)
    return apply(node.op, first, node.operands.size() > 1 ? value(node.operands[1]) : Number());
  const MathFunction& function = math_functions()[node.slot];
  const double result = function.apply(first.to_double());
  if (std::isfinite(result)) return Number::real(result);
  throw RunError(fmt::format("{}({}) has no value", function.name, first.to_string()));
}

Id Engine::block_numbered(std::int64_t number) const {
  if (number >= 1 && number <= program_.block_count) return static_cast<Id>(number - 1);
  refuse("there is no block {}", number);
}

Id Engine::computed_slot(const Node& entity) {
  if (entity.kind == Kind::parameter) reads_anything_of_self();
  return slot_of(entity.kind, {value(entity.operands[0]).truncated(), entity.width});
}

Id Engine::slot_of(Kind kind, const Key& key) {
  if (kind == Kind::block) return block_numbered(key.number);
  const Directory& known = program_.directories[kind];
  if (const auto found = known.slots.find(key); found != known.slots.end()) return found->second;
  if (key.number < 1) {
    throw RunError(
        fmt::format("there is no {} {}; numbers start at 1. Words such as Q1, S1 and F1 are "
                    "attributes, not names",
                    noun_of(kind), key.number));
  }
  std::map<Key, Id>& computed = state_.entities.computed[kind];
  const auto [found, is_new] =
      computed.try_emplace(key, static_cast<Id>(known.keys.size() + computed.size()));
  if (!is_new) return found->second;
  if (std::ssize(computed) > limits::entities)
    throw RunError(
        fmt::format("more than {} {} numbers are in use", limits::entities, noun_of(kind)));
  make_room();
  return found->second;
}

Number Engine::attribute(const Node& node) {
  if (node.kind == Kind::system) return own_attribute(node.attribute);
  const Id entity = slot(node.operands[0]);
  if (node.kind != Kind::matrix && node.kind != Kind::global)
    return attribute_of(node.kind, entity, node.attribute);
  if (node.kind == Kind::matrix || program_.globals[entity].type != Global::Type::local)
    reads(node.kind, entity);
  return cell(node, entity);
}

Number Engine::own_attribute(Attribute attribute) {
  if (attribute == Attribute::priority) return reads_own(Number(self().priority));
  if (attribute == Attribute::transaction) return reads_own(Number(self().number));
  if (attribute == Attribute::family) return reads_own(Number(self().family));
  reads(Kind::system, 0);
  if (attribute == Attribute::termination_count) return Number(state_.control.termination_count);
  if (attribute == Attribute::absolute_clock) return clock();
  return clock() -
         (attribute == Attribute::relative_clock ? state_.reset_at : reads_own(self().mark));
}

Number Engine::attribute_of(Kind kind, Id slot, Attribute attribute) {
  Entities& all = state_.entities;
  if (kind == Kind::parameter) {
    const std::vector<Number>& own = self().parameters;
    const Number held = slot < own.size() ? own[slot] : Number();
    reads_own(held);
    return attribute == Attribute::since ? own_attribute(Attribute::absolute_clock) - held : held;
  }
  if (kind == Kind::stream) {
    const double drawn = uniform(slot);
    return attribute == Attribute::per_mille ? Number(static_cast<std::int64_t>(drawn * 1000))
                                             : Number::real(drawn);
  }
  reads(kind, slot);
  const auto statistic = [&](double figure) {
    reads(Kind::system, 0);
    const Number real = Number::real(figure);
    return program_.dialect == Dialect::v ? Number(real.truncated()) : real;
  };
  const auto of_usage = [&](const Usage& usage, std::int64_t capacity, std::int64_t zeros) {
    if (attribute == Attribute::current) return Number(usage.current);
    if (attribute == Attribute::entries) return Number(usage.entries);
    if (attribute == Attribute::maximum) return Number(usage.maximum);
    if (attribute == Attribute::empty) return truth(usage.current == 0);
    const Averages averages{usage, now(), (clock() - state_.reset_at).to_double()};
    if (attribute == Attribute::average) return statistic(averages.contents());
    if (attribute == Attribute::utilisation) return statistic(1000 * averages.use_of(capacity));
    return statistic(averages.time(attribute == Attribute::average_time ? 0 : zeros));
  };
  switch (kind) {
    case Kind::block:
      if (attribute == Attribute::matching)
        return truth(
            state_.chains.meetings.contains({slot, own_attribute(Attribute::family).truncated()}));
      return Number(attribute == Attribute::entries ? state_.blocks[slot].total
                                                    : state_.blocks[slot].current);
    case Kind::facility: {
      const Facility& facility = all.facilities[slot];
      if (attribute == Attribute::available) return truth(facility.is_available);
      if (attribute == Attribute::preempted) return truth(facility.owner.preempts);
      if (attribute == Attribute::seizable)
        return truth(facility.is_available && facility.usage.current == 0);
      return of_usage(facility.usage, 1, 0);
    }
    case Kind::storage: {
      const std::int64_t room = room_in(slot);
      if (attribute == Attribute::remaining) return Number(room);
      if (attribute == Attribute::full) return truth(room <= 0);
      if (attribute == Attribute::available) return truth(all.storages[slot].is_available);
      return of_usage(all.storages[slot].usage, all.storages[slot].capacity, 0);
    }
    case Kind::queue:
      if (attribute == Attribute::zero_entries) return Number(all.queues[slot].zero_entries);
      return of_usage(all.queues[slot].usage, 1, all.queues[slot].zero_entries);
    case Kind::chain:
      return of_usage(all.chains[slot].usage, 1, 0);
    case Kind::logic:
      return truth(all.switches[slot] != 0);
    case Kind::savevalue:
      return all.savevalues[slot];
    case Kind::table: {
      const bool is_count =
          attribute == Attribute::entries || attribute == Attribute::weighted_entries;
      const bool is_mean =
          attribute == Attribute::average || attribute == Attribute::weighted_average;
      const bool is_weighted = is_world() || attribute == Attribute::weighted_entries ||
                               attribute == Attribute::weighted_average ||
                               attribute == Attribute::weighted_deviation;
      const Histogram& values =
          is_weighted ? all.tables[slot].weighted : all.tables[slot].unweighted;
      if (is_count) return Number(values.entries);
      return statistic(is_mean ? values.mean : values.deviation());
    }
    case Kind::group:
      return Number(std::ssize(all.groups[slot].members) + std::ssize(all.groups[slot].numbers));
    case Kind::function:
      return function_value(slot);
    default: {
      const Id expression = (kind == Kind::variable ? all.variables : all.booleans)[slot];
      if (expression == none) refuse(kind, slot, "is not defined");
      return kind == Kind::boolean ? truth(holds(expression)) : value(expression);
    }
  }
}

Number Engine::function_value(Id slot) {
  if (state_.entities.functions[slot] == none) refuse(Kind::function, slot, "is not defined");
  const Function& function = program_.functions[state_.entities.functions[slot]];
  const Number x = value(function.argument);
  const std::vector<double>& bounds = function.bounds;
  std::size_t at = std::lower_bound(bounds.begin(), bounds.end(), x.to_double()) - bounds.begin();
  if (function.shape == Function::Shape::list) {
    if (x.truncated() < 1 || x.truncated() > std::ssize(bounds))
      refuse(Kind::function, slot, "has no point " + x.to_string());
    at = x.truncated() - 1;
  }
  const Id point = function.ys[std::min(at, bounds.size() - 1)];
  if (program_.nodes[point].op != Op::constant) reads_anything_of_self();
  const Number y = value(point);
  if (function.shape != Function::Shape::continuous || at == 0 || at == bounds.size()) return y;
  const Number before = value(function.ys[at - 1]);
  return before +
         (x - function.xs[at - 1]) * (y - before) / (function.xs[at] - function.xs[at - 1]);
}

/// Of a matrix or a global.
Number& Engine::cell(const Node& node, Id slot) {
  const std::int64_t row = node.operands.size() > 1 ? value(node.operands[1]).truncated() : 1;
  if (node.kind == Kind::global) {
    const Global& global = program_.globals[slot];
    if (row < 1 || row > global.size)
      throw RunError(
          fmt::format("{} has {} elements, so none at {}", global.name, global.size, row));
    return state_.entities.globals[global.offset + row - 1];
  }
  const std::int64_t column = value(node.operands[2]).truncated();
  Matrix& matrix = state_.entities.matrices[slot];
  if (row < 1 || row > matrix.rows || column < 1 || column > matrix.columns) {
    refuse(Kind::matrix, slot,
           fmt::format("has {} rows and {} columns, so no cell at ({},{})", matrix.rows,
                       matrix.columns, row, column));
  }
  return matrix.cells[(row - 1) * matrix.columns + column - 1];
}

void Engine::assign(Id node, Number value, Word sign) {
  const Node& target = program_.nodes[node];
  const auto combined = [&](const Number& old) {
    return sign == Word::plus ? old + value : sign == Word::minus ? old - value : value;
  };
  if (target.kind == Kind::system) {
    self().priority = combined(Number(self().priority)).truncated();
    return;
  }
  const Id entity = slot(target.operands[0]);
  bool is_whole = program_.nodes[target.operands[0]].width != Width::real;
  Number* place = nullptr;
  if (target.kind == Kind::parameter) {
    std::vector<Number>& own = self().parameters;
    if (own.size() <= entity) own.resize(entity + 1);
    place = &own[entity];
  } else {
    place = target.kind == Kind::savevalue ? &state_.entities.savevalues[entity]
                                           : &cell(target, entity);
    if (target.kind == Kind::global)
      is_whole = program_.globals[entity].type == Global::Type::integer;
    changed(target.kind, entity);
  }
  *place = is_world() ? combined(*place) : fitted(combined(*place), is_whole);
}

/// Its place in a line or among those that are ready may rest on what changes.
void Engine::assign_for(Id id, Id node, const Number& value) {
  const Where where = transaction(id).where;
  const bool requeues = where == Where::waiting || where == Where::ready;
  if (requeues) detach(id);
  const Id asker = std::exchange(self_, id);
  assign(node, value);
  self_ = asker;
  if (requeues) make_ready(id);
}

}  // namespace exadevs::gpss
