#pragma once

#include <cadmium/modeling/celldevs/core/cell.hpp>
#include <cadmium/modeling/celldevs/grid/config.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

template <class S, class V>
class GridCell : public Cell<coordinates, S, V> {
 public:
  GridCell(const coordinates& place, const std::shared_ptr<const GridCellConfig<S, V>>& config)
      : Cell<coordinates, S, V>(place, config), grid_(config->scenario) {}

  [[nodiscard]] coordinates distanceVectorTo(const coordinates& other) const {
    return grid_->distanceVector(this->id, other);
  }
  [[nodiscard]] coordinates distanceVectorFrom(const coordinates& other) const {
    return grid_->distanceVector(other, this->id);
  }
  [[nodiscard]] coordinates cellTo(const coordinates& distance) const {
    return grid_->cellTo(this->id, distance);
  }
  [[nodiscard]] coordinates cellFrom(const coordinates& distance) const {
    return grid_->cellFrom(distance, this->id);
  }

  [[nodiscard]] double minkowskiDistance(int p, const coordinates& other) const {
    return grid_->minkowskiDistance(p, this->id, other);
  }
  [[nodiscard]] double euclideanDistance(const coordinates& other) const {
    return minkowskiDistance(2, other);
  }
  [[nodiscard]] int manhattanDistance(const coordinates& other) const {
    return grid_->manhattanDistance(this->id, other);
  }
  [[nodiscard]] int chebyshevDistance(const coordinates& other) const {
    return grid_->chebyshevDistance(this->id, other);
  }

 private:
  [[nodiscard]] const void* end_of_cell() const override { return &grid_ + 1; }

  const std::shared_ptr<const GridScenario> grid_;
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
