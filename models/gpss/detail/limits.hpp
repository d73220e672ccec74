#pragma once

#include <cstdint>

// What a program may ask for. docs/gpss.md states them.
namespace exadevs::gpss::limits {

inline constexpr std::size_t file_bytes = std::size_t{16} << 20;
/// With macros and includes expanded.
inline constexpr std::size_t lines = 200'000;
inline constexpr std::size_t line_bytes = 20'000;
/// Of expressions, macros, includes, and variables that use one another.
inline constexpr unsigned nesting = 200;
inline constexpr std::size_t errors = 20;

inline constexpr std::size_t transactions = 5'000'000;
/// Of one kind; also the cells of a matrix or an array, and the classes of a table.
inline constexpr std::int64_t entities = 1'000'000;
inline constexpr std::uint64_t steps_at_instant = 50'000'000;
inline constexpr std::size_t output_bytes = std::size_t{256} << 20;
inline constexpr std::size_t report_figures = 2'000'000;

}  // namespace exadevs::gpss::limits
