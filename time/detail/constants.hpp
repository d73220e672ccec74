#pragma once

#include <exadevs/time/detail/big.hpp>
#include <exadevs/time/detail/irrational.hpp>

// The irrational numbers that the symbols of a time stand for.
namespace exadevs::detail::irrational {

/// Below this, a symbol is the square root of itself, and is square-free. A user's constant is a
/// hash of its name, so that symbols are in the same order on every rank.
inline constexpr Symbol pi_symbol = Symbol{1} << 63;
inline constexpr Symbol exp_pi_symbol = pi_symbol + 1;

constexpr bool is_root(Symbol symbol) { return symbol < pi_symbol; }

/// One times the symbol.
Time constant(Symbol symbol);
std::string name_of(Symbol symbol);

/// lower <= value * 2^bits <= upper.
struct Bounds {
  BigInteger lower;
  BigInteger upper;
};

/// Valid until this thread's next call.
const Bounds& bounds_of(Symbol symbol, int bits);

}  // namespace exadevs::detail::irrational
