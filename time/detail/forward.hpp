#pragma once

#include <concepts>
#include <cstdint>

// The names of the other time types, for code that treats them apart but need not include them.
namespace exadevs {

template <class Scale, class Agreement>
class Scaled;

enum class Check : std::uint32_t;
enum class Cast : std::uint32_t;
template <std::floating_point F, Check Checks, class Reporting, Cast Casts>
class SafeFloat;

namespace detail {

template <class T>
inline constexpr bool is_safe_float = false;
template <class F, Check Checks, class Reporting, Cast Casts>
inline constexpr bool is_safe_float<SafeFloat<F, Checks, Reporting, Casts>> = true;

}  // namespace detail
}  // namespace exadevs
