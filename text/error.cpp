#include <exadevs/text/error.hpp>

namespace exadevs {
namespace {

std::string prefix(const text::Place& place) {
  std::string where = place.file;
  if (place.line != 0) {
    where.append(where.empty() ? "line " : ":").append(std::to_string(place.line));
    if (place.column != 0) where.append(":").append(std::to_string(place.column));
  }
  return where.empty() ? where : where + ": ";
}

}  // namespace

InputError::InputError(const text::Place& place, const std::string& message)
    : std::runtime_error(prefix(place) + message) {}

}  // namespace exadevs
