#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <cadmium/modeling/celldevs/grid/scenario.hpp>

namespace cadmium::celldevs {
namespace {

std::string text_of(const coordinates& cell) {
  std::string text;
  for (const int coordinate : cell) text += (text.empty() ? "" : ",") + std::to_string(coordinate);
  return '(' + text + ')';
}

void require_cell(const GridScenario& grid, const coordinates& cell) {
  if (!grid.cellInScenario(cell))
    throw CadmiumModelException("Cell does not belong to scenario", text_of(cell));
}

/// Cadmium wraps as if the origin were zero. Models' results depend on that, so it is kept.
coordinates moved(const GridScenario& grid, coordinates cell, const coordinates& distance,
                  int sign) {
  for (std::size_t axis = 0; axis < cell.size(); ++axis) {
    cell[axis] += sign * distance[axis];
    if (grid.wrapped) cell[axis] = (cell[axis] + grid.shape[axis]) % grid.shape[axis];
  }
  return cell;
}

coordinates moved_within(const GridScenario& grid, const coordinates& cell,
                         const coordinates& distance, int sign) {
  require_cell(grid, cell);
  if (!grid.validDistance(distance))
    throw CadmiumModelException("Invalid distance vector", text_of(distance));
  coordinates other = moved(grid, cell, distance, sign);
  require_cell(grid, other);
  return other;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const coordinates& cell) {
  return out << text_of(cell);
}

GridScenario::GridScenario(coordinates sizes, coordinates first, bool wraps)
    : shape(std::move(sizes)), origin(std::move(first)), wrapped(wraps) {
  if (shape.empty() || std::ranges::min(shape) < 1)
    throw CadmiumModelException("invalid scenario shape", text_of(shape));
  if (shape.size() != origin.size()) {
    throw CadmiumModelException("shape-origin dimension mismatch",
                                text_of(shape) + " and " + text_of(origin));
  }
}

GridScenario::Iterator& GridScenario::Iterator::operator++() {
  for (std::size_t axis = 0; axis < cell_.size(); ++axis) {
    if (++cell_[axis] < scenario_->origin[axis] + scenario_->shape[axis]) return *this;
    cell_[axis] = scenario_->origin[axis];
  }
  cell_.clear();
  return *this;
}

bool GridScenario::cellInScenario(const coordinates& cell) const {
  if (cell.size() != shape.size()) return false;
  for (std::size_t axis = 0; axis < cell.size(); ++axis) {
    if (cell[axis] < origin[axis] || cell[axis] >= origin[axis] + shape[axis]) return false;
  }
  return true;
}

bool GridScenario::validDistance(const coordinates& distance) const {
  return std::ranges::equal(distance, shape,
                            [](int step, int size) { return std::abs(step) < size; });
}

coordinates GridScenario::distanceVector(const coordinates& from, const coordinates& to) const {
  require_cell(*this, from);
  require_cell(*this, to);
  coordinates distance = to;
  for (std::size_t axis = 0; axis < distance.size(); ++axis) {
    int& step = distance[axis] -= from[axis];
    if (wrapped && 2 * std::abs(step) > shape[axis]) step += step < 0 ? shape[axis] : -shape[axis];
  }
  return distance;
}

coordinates GridScenario::cellTo(const coordinates& from, const coordinates& distance) const {
  return moved_within(*this, from, distance, 1);
}

coordinates GridScenario::cellFrom(const coordinates& distance, const coordinates& to) const {
  return moved_within(*this, to, distance, -1);
}

std::optional<coordinates> GridScenario::find_cell(const coordinates& from,
                                                   const coordinates& distance) const {
  if (!cellInScenario(from) || !validDistance(distance)) return {};
  coordinates cell = moved(*this, from, distance, 1);
  if (!cellInScenario(cell)) return {};
  return cell;
}

double GridScenario::minkowskiDistance(int p, const coordinates& distance) {
  if (p < 1) throw CadmiumModelException("p must be greater than 0");
  double sum = 0;
  for (const int step : distance) sum += std::pow(std::abs(step), p);
  return std::pow(sum, 1.0 / p);
}

int GridScenario::manhattanDistance(const coordinates& distance) {
  int sum = 0;
  for (const int step : distance) sum += std::abs(step);
  return sum;
}

int GridScenario::chebyshevDistance(const coordinates& distance) {
  return std::ranges::max(distance, {}, [](int step) { return std::abs(step); });
}

GridScenario GridScenario::mooreScenario(int range) const {
  if (range < 1) throw CadmiumModelException("range must be greater than 0");
  return {coordinates(shape.size(), 2 * range + 1), coordinates(shape.size(), -range), false};
}

std::vector<coordinates> GridScenario::mooreNeighborhood(int range) const {
  std::vector<coordinates> distances;
  const GridScenario square = mooreScenario(range);
  for (const coordinates& distance : square) {
    if (validDistance(distance)) distances.push_back(distance);
  }
  return distances;
}

std::vector<coordinates> GridScenario::vonNeumannNeighborhood(int range) const {
  return minkowskiNeighborhood(1, range);
}

std::vector<coordinates> GridScenario::minkowskiNeighborhood(int p, double range) const {
  std::vector<coordinates> distances = mooreNeighborhood(static_cast<int>(range));
  std::erase_if(distances,
                [&](const coordinates& one) { return minkowskiDistance(p, one) > range; });
  return distances;
}

}  // namespace cadmium::celldevs

namespace exadevs::compat {

std::vector<std::vector<int>> neighborhood_named(const cadmium::celldevs::GridScenario& scenario,
                                                 const std::string& type, double range, int p) {
  if (type == "moore" || type == "chebyshev" || type == "chessboard")
    return scenario.mooreNeighborhood(static_cast<int>(range));
  if (type == "von_neumann" || type == "manhattan" || type == "taxicab" || type == "snake")
    return scenario.vonNeumannNeighborhood(static_cast<int>(range));
  if (type == "minkowski" || type == "euclidean")
    return scenario.minkowskiNeighborhood(type == "euclidean" ? 2 : p, range);
  throw cadmium::CadmiumModelException(
      "Unknown neighborhood type",
      "'" + type + "'." +
          text::suggestion(
              type, {"moore", "von_neumann", "euclidean", "minkowski", "relative", "absolute"}));
}

std::string read_scenario(const std::string& path) {
  return text::read_text(path, std::numeric_limits<std::int32_t>::max());
}

}  // namespace exadevs::compat
