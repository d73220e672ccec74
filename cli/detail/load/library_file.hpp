#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace exadevs::detail::load {

/// What a shared library's file says, without any of its code being run.
struct LibraryFile {
  std::uint64_t hash = 0;
  /// Names of symbols, as the linker has them.
  std::vector<std::string> defined = {};
  std::vector<std::string> undefined = {};
};

/// Throws InputError unless it is a whole library, built for this program with cli/plugin.hpp.
LibraryFile examine(const std::string& path);

}  // namespace exadevs::detail::load
