#include <exadevs/cli/exported/modelling.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/draws.hpp>
#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/ddml/detail/figure.hpp>
#include <exadevs/ddml/detail/from_text.hpp>
#include <exadevs/ddml/detail/native.hpp>

#include <boost/container/small_vector.hpp>

#include <cmath>
#include <unordered_map>

namespace exadevs::exported {
namespace {

const ddml::Builtin& builtin_named(std::string_view name) {
  static const auto all = [] {
    std::unordered_map<std::string_view, const ddml::Builtin*> by_name;
    for (const std::span<const ddml::Builtin> table : {ddml::builtins(), ddml::draws()}) {
      for (const ddml::Builtin& builtin : table) by_name.emplace(builtin.name, &builtin);
    }
    return by_name;
  }();
  const auto found = all.find(name);
  if (found == all.end()) throw ddml::ValueError("there is no function " + ddml::quote(name));
  return *found->second;
}

ddml::Slot slot_of(const std::string& sort, const std::string& name, const std::string& domain) {
  ddml::Slot slot{{name, {}, "the " + sort + ' ' + ddml::quote(name)}};
  if (const auto named = ddml::Domain::named(domain)) {
    slot.domain = *named;
    return slot;
  }
  ddml::Domain listed{0};
  for (const Value& value : as<List<Value>>(Value(ddml::read_parameter({domain}, slot))))
    listed.kinds |= listed.values.emplace_back(value.get()).kind();
  slot.domain = listed;
  return slot;
}

}  // namespace

namespace detail {

std::size_t position(const Number& index, std::size_t end) {
  const auto at = index.to_integer();
  if (at && *at >= 0 && static_cast<std::size_t>(*at) < end) return *at;
  throw ddml::ValueError("the list has no position " + index.to_string() + "; the first is 0");
}

const ddml::Value& of_kind(const Value& value, ddml::Kinds kinds) {
  if (value.get().is(kinds)) return value.get();
  throw ddml::ValueError("expected " + ddml::describe(kinds) + ", not " + value.get().quoted());
}

Value builtin(std::string_view name, std::initializer_list<Value> arguments, Random* random) {
  const ddml::Builtin& function = builtin_named(name);
  require(arguments.size() >= function.least && arguments.size() <= function.most,
          "a function has the wrong number of arguments");
  boost::container::small_vector<ddml::Value, 3> values;
  bool is_uncertain = false;
  for (const Value& argument : arguments)
    is_uncertain |=
        values.emplace_back(of_kind(argument, function.argument(values.size()))).is_uncertain();
  const ddml::Builtin::Call call{{values.data(), values.size()}, random};
  return Value(is_uncertain ? ddml::detail::enclose_call(function, call) : function.apply(call));
}

std::function<Value(const InputText&)> message_parser(const std::string& port,
                                                      const std::string& domain) {
  return [slot = slot_of("input", port, domain)](const InputText& cell) {
    return Value(ddml::read_message(cell, slot));
  };
}

}  // namespace detail

Real Real::remainder(double a, double b) {
  const Value divisor = std::isinf(b) ? Value(inf) : Value(Real(b));
  return as<Real>(Value(Real(a)) % divisor);
}

Value Value::combine(char symbol, const Value& other) const {
  const auto op = static_cast<int>(ddml::Op::add) + std::string_view("+-*/%").find(symbol);
  return Value(ddml::detail::arithmetic(static_cast<ddml::Op>(op), value_, other.value_));
}

Time to_time(const Value& value, const std::optional<Time>& resolution) {
  return ddml::Site{{}, "a duration", resolution}.as<Time>(value.get());
}

std::int64_t to_integer(const Value& value) {
  if (const auto fitting = as<Number>(value).to_integer()) return *fitting;
  throw ddml::ValueError("expected an integer of at most 64 bits, not " + value.get().quoted());
}

std::size_t to_index(const Value& value) {
  if (const std::int64_t index = to_integer(value); index >= 0) return index;
  throw ddml::ValueError("expected an integer from 0, not " + value.get().quoted());
}

Result::Figure to_figure(const Value& value) { return ddml::detail::own_figure(value.get()); }

void add_field(StateFields& fields, std::string_view name, const Value& value) {
  if (const bool* truth = value.get().boolean()) return fields.add(name, *truth);
  std::visit([&](const auto& figure) { fields.add(name, figure); }, to_figure(value));
}

void Pairs::add(const Value& from, const Value& to, const Time& delay) {
  const Run pair{to_index(from), to_index(to), 1, delay};
  Run* last = runs_.empty() ? nullptr : &runs_.back();
  if (last != nullptr && last->from + last->count == pair.from &&
      last->to + last->count == pair.to && last->delay == delay) {
    ++last->count;
  } else {
    runs_.push_back(pair);
  }
}

bool Given::has(const std::string& name) const {
  const std::string& text = arguments_.text(name);
  return text != std::ranges::find(parameters_, name, &Parameter::name)->default_value;
}

Value Given::read(const std::string& name, const std::string& domain) const {
  return Value(ddml::read_parameter(arguments_.input(name), slot_of("parameter", name, domain)));
}

}  // namespace exadevs::exported
