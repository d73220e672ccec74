#pragma once

// Models written for Cadmium rely on its headers to bring these in.
#include <algorithm>
#include <cstddef>
#include <cstring>
#include <exception>
#include <iostream>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <sstream>
#include <string>
#include <tuple>
#include <type_traits>
#include <typeinfo>
#include <unordered_map>
#include <utility>
#include <vector>

// What the headers need of the library. It is outside namespace cadmium, which programs import
// whole.
namespace exadevs::compat {

struct Access;
class Simulation;

inline constexpr double never = std::numeric_limits<double>::infinity();

/// Lends an empty stream in the default format: making one costs more than printing a state.
class Text {
 public:
  Text();
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;
  ~Text();

  std::stringstream& stream() { return *stream_; }

 private:
  std::unique_ptr<std::stringstream> stream_;
};

/// The double nearest to the sum of the two numbers' shortest decimal forms.
double decimal_sum(double a, double b);

/// Writes a line to standard error.
void warn(const std::string& text);

}  // namespace exadevs::compat
