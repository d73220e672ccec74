#pragma once

#include <cadmium/detail/support.hpp>

namespace cadmium::celldevs {

using coordinates = std::vector<int>;

/// As (1,2).
std::ostream& operator<<(std::ostream& out, const coordinates& cell);

}  // namespace cadmium::celldevs

/// Boost's hash_combine, seeded with the size, as in Cadmium: it decides the order in which a cell
/// sees its neighbours, and so how its sums round.
template <class T>
struct std::hash<std::vector<T>> {
  std::size_t operator()(const std::vector<T>& elements) const {
    std::size_t mixed = elements.size();
    for (const T& element : elements)
      mixed ^= (mixed << 6) + (mixed >> 2) + 0x9e3779b9 + std::hash<T>()(element);
    return mixed;
  }
};
