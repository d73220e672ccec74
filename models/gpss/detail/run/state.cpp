#include <exadevs/core/detail/codec.hpp>
#include <exadevs/gpss/detail/run/state.hpp>

namespace exadevs::gpss {
namespace {

/// The binding fails to compile if a member is left out.
auto parts_of(State& state) {
  auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = state;
  return std::tie(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p);
}

}  // namespace

void encode(detail::Writer& out, const State& state) {
  detail::encode(out, parts_of(const_cast<State&>(state)));
}

void decode(detail::Reader& in, State& state) {
  auto parts = parts_of(state);
  detail::decode(in, parts);
}

}  // namespace exadevs::gpss
