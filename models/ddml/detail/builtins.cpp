#include <exadevs/core/random.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/expression.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace exadevs::ddml {
namespace {

using Call = Builtin::Call;
using detail::arithmetic;

void require(bool condition, std::string_view need, const Value& found) {
  if (!condition) throw ValueError(fmt::format("{}, not {}", need, found.quoted()));
}

Value whole(std::size_t count) { return Value(Time(count)); }

// Numbers

Value absolute(const Call& call) {
  return call[0] < Value() ? arithmetic(Op::subtract, Value(), call[0]) : call[0];
}

Value floor_of(const Value& number) {
  if (number.exact() != nullptr) return Value(number.exact()->floor());
  return Value(Time::nearest(std::floor(*number.real()), 1));
}

Value ceiling(const Call& call) {
  if (call[0].real() != nullptr) return floor_of(Value(std::ceil(*call[0].real())));
  const Time below = call[0].exact()->floor();
  return Value(below == *call[0].exact() ? below : below + 1);
}

/// A tie goes to the even multiple, as in Time::nearest.
Value round_to_step(const Call& call) {
  const Value step = call.arguments.size() > 1 ? call[1] : whole(1);
  require(Value() < step && !step.exact()->is_infinite(), "the step must be positive and finite",
          step);
  if (call[0].real() != nullptr) return Value(Time::nearest(*call[0].real(), *step.exact()));
  if (call[0].exact()->is_infinite()) return call[0];
  const Time raised = *call[0].exact() / *step.exact() + Time::ratio(1, 2);
  const Time count = raised.floor();
  const bool is_odd_tie = count == raised && !(count % 2).is_zero();
  return arithmetic(Op::multiply, Value(is_odd_tie ? count - 1 : count), step);
}

Value power(const Call& call) {
  if (call[0].exact() == nullptr || !call[1].is(kind::integer))
    return Value(std::pow(call[0].to_double(), call[1].to_double()));
  const auto exponent = call[1].exact()->to_integer();
  require(exponent.has_value(), "the exponent must fit 64 bits", call[1]);
  Value result = whole(1);
  Value base = call[0];
  for (std::int64_t rest = *exponent; rest != 0; rest /= 2) {
    if (rest % 2 != 0) result = arithmetic(Op::multiply, result, base);
    if (rest / 2 != 0) base = arithmetic(Op::multiply, base, base);
  }
  return *exponent < 0 ? arithmetic(Op::divide, whole(1), result) : result;
}

Value square_root(const Call& call) {
  if (const Time* exact = call[0].exact()) {
    if (auto root = exadevs::detail::irrational::square_root(*exact))
      return Value(std::move(*root));
  }
  return Value(std::sqrt(call[0].to_double()));
}

template <bool Greatest>
Value extreme(const Call& call) {
  std::span<const Value> values = call.arguments;
  if (values.size() == 1) {
    require(call[0].list() != nullptr && call[0].list()->size() != 0,
            "a single argument must be a list with an item", call[0]);
    values = {call[0].list()->begin(), call[0].list()->size()};
  }
  return Greatest ? *std::max_element(values.begin(), values.end())
                  : *std::min_element(values.begin(), values.end());
}

// Lists

/// An integer from 0 up to, and without, `end`.
std::size_t position(const Value& index, std::size_t end, const Value& list) {
  const auto at = index.exact()->to_integer();
  if (at && *at >= 0 && static_cast<std::size_t>(*at) < end) return *at;
  if (list.list()->size() == 0) throw ValueError("the list is empty. Test len(...) first.");
  throw ValueError(fmt::format("position {} is outside a list of {} items; the first is at 0",
                               index.quoted(), list.list()->size()));
}

std::size_t position(const Value& index, const Value& list) {
  return position(index, list.list()->size(), list);
}

Value item(const Value& list, const Value& index) { return (*list.list())[position(index, list)]; }

Value without(Value& list, const Value& index) {
  const std::size_t at = position(index, list);
  list.edit_list().erase(at);
  return std::move(list);
}

Value length(const Call& call) {
  if (call[0].list() != nullptr) return whole(call[0].list()->size());
  return whole(std::ranges::count_if(*call[0].text(), [](char c) { return (c & 0xC0) != 0x80; }));
}

Value append(const Call& call) {
  call[0].edit_list().push_back(std::move(call[1]));
  return std::move(call[0]);
}

Value insert(const Call& call) {
  List& list = call[0].edit_list();
  list.insert(list.begin() + position(call[1], list.size() + 1, call[0]), std::move(call[2]));
  return std::move(call[0]);
}

Value set(const Call& call) {
  call[0].edit_list().replace(position(call[1], call[0]), std::move(call[2]));
  return std::move(call[0]);
}

template <class Make>
Value list_of(std::size_t size, Make make) {
  List list;
  for (std::size_t i = 0; i < size; ++i) list.push_back(make(i));
  return Value(std::move(list));
}

Value slice(const Call& call) {
  const List& list = *call[0].list();
  const std::size_t from = position(call[1], list.size() + 1, call[0]);
  const std::size_t to = position(call[2], list.size() + 1, call[0]);
  require(from <= to, "a slice must end at or after its start", call[2]);
  return list_of(to - from, [&](std::size_t i) { return list[from + i]; });
}

std::size_t list_size(const Value& count) {
  if (count < Value() || whole(limits::list_items) < count) {
    throw ValueError(fmt::format("a list may have from 0 to {} items, not {}", limits::list_items,
                                 count.quoted()));
  }
  return *count.exact()->to_integer();
}

Value find(const Call& call) {
  const List& list = *call[0].list();
  const Value* found = std::find(list.begin(), list.end(), call[1]);
  return Value(Time(found == list.end() ? -1 : found - list.begin()));
}

Value sum(const Call& call) {
  Value total;
  for (const Value& term : *call[0].list()) total = arithmetic(Op::add, total, term);
  return total;
}

Value sort(const Call& call) {
  std::vector<Value> items(call[0].list()->begin(), call[0].list()->end());
  std::stable_sort(items.begin(), items.end());
  return list_of(items.size(), [&](std::size_t i) { return std::move(items[i]); });
}

// Draws

Value uniform(const Call& call) {
  require(!(call[1] < call[0]), "the upper end must be at least the lower", call[1]);
  return Value(call.random->uniform(call[0].to_double(), call[1].to_double()));
}

Value uniform_integer(const Call& call) {
  const auto count = (*call[1].exact() - *call[0].exact() + 1).to_integer();
  require(count && *count > 0, "the upper end must be at least the lower, and within 2^63 of it",
          call[1]);
  return Value(*call[0].exact() + call.random->below(*count));
}

Value exponential(const Call& call) {
  require(call[0].to_double() >= 0, "the mean must not be negative", call[0]);
  return Value(call.random->exponential(call[0].to_double()));
}

Value normal(const Call& call) {
  require(call[1].to_double() >= 0, "the deviation must not be negative", call[1]);
  return Value(call.random->normal(call[0].to_double(), call[1].to_double()));
}

Value chance(const Call& call) {
  const double probability = call[0].to_double();
  require(probability >= 0 && probability <= 1, "a probability must be from 0 to 1", call[0]);
  return Value(call.random->chance(probability));
}

Value pick(const Call& call) {
  const List& list = *call[0].list();
  require(list.size() != 0, "the list must have an item", call[0]);
  return list[call.random->below(list.size())];
}

using kind::any, kind::boolean, kind::exact, kind::integer, kind::list, kind::numeric, kind::real;
constexpr Kinds ordered = numeric | kind::text | list;
constexpr std::size_t many = 1000;

constexpr Builtin table[] = {
    {"abs", 1, 1, {numeric}, 0, absolute},
    {"floor", 1, 1, {numeric}, integer, [](const Call& c) { return floor_of(c[0]); }},
    {"ceil", 1, 1, {numeric}, integer, ceiling},
    {"round", 1, 2, {numeric, exact}, exact, round_to_step},
    {"pow", 2, 2, {numeric, numeric}, numeric, power},
    {"min", 1, many, {ordered, ordered, ordered}, 0, extreme<false>},
    {"max", 1, many, {ordered, ordered, ordered}, 0, extreme<true>},
    {"real", 1, 1, {numeric}, real, [](const Call& c) { return Value(c[0].to_double()); }},
    {"sqrt", 1, 1, {numeric}, numeric, square_root},
    {"exp", 1, 1, {numeric}, real, [](const Call& c) { return Value(std::exp(c[0].to_double())); }},
    {"log", 1, 1, {numeric}, real, [](const Call& c) { return Value(std::log(c[0].to_double())); }},
    {"sin", 1, 1, {numeric}, real, [](const Call& c) { return Value(std::sin(c[0].to_double())); }},
    {"cos", 1, 1, {numeric}, real, [](const Call& c) { return Value(std::cos(c[0].to_double())); }},
    {"text", 1, 1, {any}, kind::text, [](const Call& c) { return Value(c[0].to_string()); }},

    {"len", 1, 1, {list | kind::text}, integer, length},
    {"at", 2, 2, {list, integer}, any, [](const Call& c) { return item(c[0], c[1]); }},
    {"first", 1, 1, {list}, any, [](const Call& c) { return item(c[0], Value()); }},
    {"last",
     1,
     1,
     {list},
     any,
     [](const Call& c) { return item(c[0], whole(c[0].list()->size() - 1)); }},
    {"rest", 1, 1, {list}, list, [](const Call& c) { return without(c[0], Value()); }},
    {"remove", 2, 2, {list, integer}, list, [](const Call& c) { return without(c[0], c[1]); }},
    {"append", 2, 2, {list, any}, list, append},
    {"insert", 3, 3, {list, integer, any}, list, insert},
    {"set", 3, 3, {list, integer, any}, list, set},
    {"slice", 3, 3, {list, integer, integer}, list, slice},
    {"find", 2, 2, {list, any}, integer, find},
    {"contains",
     2,
     2,
     {list, any},
     boolean,
     [](const Call& c) { return Value(!(find(c) < Value())); }},
    {"sum", 1, 1, {list}, numeric, sum},
    {"sort", 1, 1, {list}, list, sort},
    {"range", 1, 1, {integer}, list, [](const Call& c) { return list_of(list_size(c[0]), whole); }},
    {"repeat",
     2,
     2,
     {any, integer},
     list,
     [](const Call& c) { return list_of(list_size(c[1]), [&](std::size_t) { return c[0]; }); }},

    {"uniform", 2, 2, {numeric, numeric}, real, uniform, use::random},
    {"uniform_integer", 2, 2, {integer, integer}, integer, uniform_integer, use::random},
    {"exponential", 1, 1, {numeric}, real, exponential, use::random},
    {"normal", 2, 2, {numeric, numeric}, real, normal, use::random},
    {"chance", 1, 1, {numeric}, boolean, chance, use::random},
    {"pick", 1, 1, {list}, any, pick, use::random},
};

}  // namespace

std::span<const Builtin> builtins() { return table; }

}  // namespace exadevs::ddml
