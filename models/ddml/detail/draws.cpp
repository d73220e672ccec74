#include <exadevs/core/distribution.hpp>
#include <exadevs/ddml/detail/draws.hpp>

#include <algorithm>
#include <numeric>

namespace exadevs::ddml {
namespace {

template <class Make>
double draw_from(const Builtin::Call& call, Make make) {
  try {
    return make()(*call.random);
  } catch (const std::logic_error& error) {
    throw ValueError(error.what());
  }
}

[[gnu::noinline]] Value draw_of_family(std::size_t number, const Builtin::Call& call) {
  const Distribution::Family& family = Distribution::families()[number];
  Distribution::Parameters parameters{};
  for (std::size_t i = 0; i < call.arguments.size(); ++i) parameters[i] = call[i].to_double();
  const double drawn = draw_from(call, [&] {
    return Distribution(family, std::span(parameters.data(), call.arguments.size()));
  });
  return family.is_discrete ? Value(Time::nearest(drawn, 1)) : Value(drawn);
}

/// The numbers in an argument; none if it is left out.
std::vector<double> numbers_in(const Builtin::Call& call, std::size_t argument) {
  std::vector<double> numbers;
  if (argument >= call.arguments.size()) return numbers;
  if (call[argument].list()->size() == 0) throw ValueError("the list must have an item");
  for (const Value& item : *call[argument].list()) {
    if (!item.is(kind::numeric)) throw ValueError("expected a number, not " + item.quoted());
    numbers.push_back(item.to_double());
  }
  return numbers;
}

Value draw_empirical(const Builtin::Call& call) {
  const List& values = *call[0].list();
  if (values.size() == 0) throw ValueError("the list must have an item");
  if (call.arguments.size() == 1) return values[call.random->below(values.size())];
  std::vector<double> positions(values.size());
  std::iota(positions.begin(), positions.end(), 0.0);
  return values[static_cast<std::size_t>(draw_from(
      call, [&] { return Distribution::empirical(std::move(positions), numbers_in(call, 1)); }))];
}

Value draw_interpolated(const Builtin::Call& call) {
  return Value(draw_from(
      call, [&] { return Distribution::interpolated(numbers_in(call, 0), numbers_in(call, 1)); }));
}

/// A builtin is a plain function, so each family needs one of its own.
template <std::size_t... Numbers>
std::vector<Builtin> list_draws(std::index_sequence<Numbers...> /*numbers*/) {
  constexpr std::array<Value (*)(const Builtin::Call&), sizeof...(Numbers)> functions{
      [](const Builtin::Call& call) { return draw_of_family(Numbers, call); }...};
  std::vector<Builtin> all;
  for (const Distribution::Family& family : Distribution::families()) {
    const std::size_t most = family.parameters.size();
    all.push_back({family.name,
                   most - (family.parameters.back().is_optional ? 1 : 0),
                   most,
                   {kind::numeric, kind::numeric, kind::numeric},
                   family.is_discrete ? kind::integer : kind::real,
                   functions.at(all.size()),
                   use::random});
  }
  constexpr std::array<Kinds, 3> lists{kind::list, kind::list, kind::list};
  all.push_back({"empirical", 1, 2, lists, kind::any, draw_empirical, use::random});
  all.push_back({"interpolated", 1, 2, lists, kind::real, draw_interpolated, use::random});
  return all;
}

}  // namespace

std::span<const Builtin> draws() {
  static const std::vector<Builtin> all = list_draws(std::make_index_sequence<32>());
  return all;
}

}  // namespace exadevs::ddml
