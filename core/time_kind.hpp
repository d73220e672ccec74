#pragma once

#include <array>

namespace exadevs {

/// The time types that the kernel is compiled for; time_types.hpp has the types themselves.
enum class TimeKind { exact, rsfp, mbfp, safe_float, plain_double };

namespace detail {
/// As --time spells them, in the order of the enumerators.
inline constexpr std::array<const char*, 5> time_kind_names{"exact", "rsfp", "mbfp", "safe-float",
                                                            "double"};
}  // namespace detail

}  // namespace exadevs
