#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace exadevs::text {

inline constexpr std::size_t default_size_limit = std::size_t{256} << 20;

/// A user's text file (or pipe) as UTF-8 with "\n" line ends. `encoding` is an iconv name such as
/// "cp1251"; empty means detect it, and a byte-order mark overrules it. Throws InputError for a
/// file that is unreadable, larger than `limit` bytes, not text, or in an ambiguous encoding.
std::string read_text(const std::filesystem::path& path, std::size_t limit = default_size_limit,
                      const std::string& encoding = {});

/// The file as it is, for a format that is not plain text.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = default_size_limit);

/// As read_text, for bytes that are already in memory. Errors call them `file`.
std::string decode(std::string bytes, const std::string& file, const std::string& encoding = {});

}  // namespace exadevs::text
