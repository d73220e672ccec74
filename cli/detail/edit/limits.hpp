#pragma once

#include <cstddef>
#include <cstdint>

// What the editor allows. docs/editor.md states the same figures.
namespace exadevs::detail::edit::limits {

inline constexpr std::size_t file_bytes = std::size_t{1} << 20;
/// Room for the file and the input events, escaped as JSON.
inline constexpr std::size_t request_bytes = std::size_t{4} << 20;
inline constexpr std::size_t header_bytes = std::size_t{64} << 10;

// Of one check or run.
inline constexpr int seconds = 20;
inline constexpr std::size_t memory_bytes = std::size_t{2} << 30;
inline constexpr std::uint64_t transitions = 100'000;
/// The outputs that the page is given.
inline constexpr std::size_t output_bytes = std::size_t{1} << 20;
/// Any file in its temporary folder.
inline constexpr std::size_t written_bytes = std::size_t{256} << 20;

}  // namespace exadevs::detail::edit::limits
