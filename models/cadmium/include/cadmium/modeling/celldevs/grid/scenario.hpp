#pragma once

#include <cadmium/exception.hpp>
#include <cadmium/modeling/celldevs/grid/utility.hpp>

#include <cmath>
#include <numeric>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

/// The geometry of a grid. A distance is a vector from one cell to another.
struct GridScenario {
  /// Visits the cells with the first coordinate changing fastest.
  class Iterator {
   public:
    Iterator(const GridScenario* scenario, coordinates cell)
        : scenario_(scenario), cell_(std::move(cell)) {}

    const coordinates& operator*() const { return cell_; }
    Iterator& operator++();
    bool operator!=(const Iterator& other) const { return cell_ != other.cell_; }

   private:
    const GridScenario* scenario_;
    /// Empty at the end.
    coordinates cell_;
  };

  GridScenario(coordinates sizes, coordinates first, bool wraps);

  [[nodiscard]] Iterator begin() const { return {this, origin}; }
  [[nodiscard]] Iterator end() const { return {this, {}}; }

  [[nodiscard]] bool cellInScenario(const coordinates& cell) const;
  [[nodiscard]] bool validDistance(const coordinates& distance) const;
  [[nodiscard]] coordinates distanceVector(const coordinates& from, const coordinates& to) const;
  [[nodiscard]] coordinates cellTo(const coordinates& from, const coordinates& distance) const;
  [[nodiscard]] coordinates cellFrom(const coordinates& distance, const coordinates& to) const;
  /// As cellTo, but gives nothing rather than throw.
  [[nodiscard]] std::optional<coordinates> find_cell(const coordinates& from,
                                                     const coordinates& distance) const;

  [[nodiscard]] static double minkowskiDistance(int p, const coordinates& distance);
  [[nodiscard]] static int manhattanDistance(const coordinates& distance);
  /// The longest coordinate with its sign, as in Cadmium.
  [[nodiscard]] static int chebyshevDistance(const coordinates& distance);
  [[nodiscard]] double minkowskiDistance(int p, const coordinates& from,
                                         const coordinates& to) const {
    return minkowskiDistance(p, distanceVector(from, to));
  }
  [[nodiscard]] int manhattanDistance(const coordinates& from, const coordinates& to) const {
    return manhattanDistance(distanceVector(from, to));
  }
  [[nodiscard]] int chebyshevDistance(const coordinates& from, const coordinates& to) const {
    return chebyshevDistance(distanceVector(from, to));
  }

  /// These give distances, zero among them.
  [[nodiscard]] std::vector<coordinates> mooreNeighborhood(int range) const;
  [[nodiscard]] std::vector<coordinates> vonNeumannNeighborhood(int range) const;
  [[nodiscard]] std::vector<coordinates> minkowskiNeighborhood(int p, double range) const;
  [[nodiscard]] GridScenario mooreScenario(int range) const;

  const coordinates shape;
  const coordinates origin;
  const bool wrapped;
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
