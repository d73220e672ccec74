#pragma once

#include <exadevs/time/interval.hpp>

#include <functional>
#include <string_view>

// Irrational constants of your own, beside Time::pi(), Time::exp_pi() and Time::sqrt().
namespace exadevs {

/// Order and rounding are decided by enclosures of the constants that tighten to this many binary
/// places. A question that is still open then throws TimeError.
inline constexpr int max_precision_bits = 8192;

/// Defines a constant, whose name is from then on read in any time's text. `enclose(bits)` gives
/// rational ends that lie around it, about 2^-bits apart; it may be called from any thread.
///
/// Times that are written differently count as unequal, so the constant must not be a rational
/// combination of others. Every rank must define it. Defining a name again replaces its enclosures.
Time define_constant(std::string_view name, std::function<Interval(int bits)> enclose);

/// The same from at least 40 significant digits, right to within one in their last place.
Time define_constant(std::string_view name, std::string_view digits);

}  // namespace exadevs
