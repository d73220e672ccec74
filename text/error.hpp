#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace exadevs {
namespace text {

/// A position in a user's file. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
};

}  // namespace text

/// Bad usage or bad input: the user can mend it, and the program exits with status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}

  /// Reads "file:line:column: message", without the parts that are unknown.
  InputError(const text::Place& place, const std::string& message);
};

}  // namespace exadevs
