#pragma once

#include <cstddef>

// What a model file may ask for. docs/model-files.md states the same figures.
namespace exadevs::ddml::limits {

inline constexpr std::size_t file_bytes = std::size_t{16} << 20;
inline constexpr std::size_t files = 1000;
inline constexpr std::size_t include_depth = 32;
/// Brackets, commas, colons, quotes and YAML's other marks in a file.
inline constexpr std::size_t punctuation = 2'000'000;
/// Elements and attributes in an XML file.
inline constexpr std::size_t xml_parts = 500'000;
inline constexpr std::size_t yaml_depth = 100;
/// What all aliases of a file stand for: one for each node and for each byte of text.
inline constexpr std::size_t alias_weight = 4'000'000;
inline constexpr std::size_t findings = 100;

inline constexpr std::size_t expression_depth = 200;
/// The depths of the bodies of all functions that are running, added up.
inline constexpr std::size_t call_depth = 4000;
/// Calls of a file's own functions in one transition.
inline constexpr std::size_t calls = 10'000'000;

inline constexpr std::size_t number_digits = 5000;
inline constexpr std::size_t text_bytes = std::size_t{1} << 20;
/// Counts the items of nested lists, and 64 bytes of text as an item.
inline constexpr std::size_t list_items = 10'000'000;
inline constexpr std::size_t list_depth = 32;

inline constexpr std::size_t model_depth = 200;
inline constexpr std::size_t atomics = 100'000'000;
/// Every rank holds all of these, so there may be fewer of them than of atomic models.
inline constexpr std::size_t coupled_models = 2'000'000;
inline constexpr std::size_t couplings = 2'000'000;

}  // namespace exadevs::ddml::limits
