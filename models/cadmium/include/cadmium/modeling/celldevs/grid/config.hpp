#pragma once

#include <cadmium/modeling/celldevs/core/config.hpp>
#include <cadmium/modeling/celldevs/grid/scenario.hpp>

namespace exadevs::compat {

/// The distances of a neighbourhood that a type such as "moore" names. Only "minkowski" has a `p`.
std::vector<std::vector<int>> neighborhood_named(const cadmium::celldevs::GridScenario& scenario,
                                                 const std::string& type, double range, int p);

}  // namespace exadevs::compat

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

template <class S, class V>
struct GridCellConfig : CellConfig<coordinates, S, V> {
  using CellConfig<coordinates, S, V>::rawNeighborhood;

  GridCellConfig(std::string name, const nlohmann::json& entry,
                 std::shared_ptr<const GridScenario> grid)
      : CellConfig<coordinates, S, V>(std::move(name), entry), scenario(std::move(grid)) {
    if (!this->isDefault()) cellMap = exadevs::compat::value_or(entry, "cell_map", cellMap);
    processNeighborhood();
  }

  /// Where parts of the neighbourhood overlap, the later one's vicinity holds.
  void processNeighborhood() {
    for (const nlohmann::json& part : rawNeighborhood) {
      const auto type = part.at("type").get<std::string>();
      const NeighborData<S, V> tie(exadevs::compat::value_or(part, "vicinity", V()));
      const bool is_absolute = type == "absolute";
      const std::vector<coordinates> places =
          is_absolute || type == "relative"
              ? part.at("neighbors").get<std::vector<coordinates>>()
              : exadevs::compat::neighborhood_named(
                    *scenario, type, exadevs::compat::value_or(part, "range", 1.0),
                    type == "minkowski" ? part.at("p").get<int>() : 0);
      for (const coordinates& place : places) {
        if (!(is_absolute ? scenario->cellInScenario(place) : scenario->validDistance(place))) {
          throw CadmiumModelException(
              is_absolute ? "Invalid absolute neighbor" : "Invalid distance vector",
              nlohmann::json(place).dump() + " in the cells '" + this->configId + "'");
        }
        (is_absolute ? absolute : relative)[place] = tie;
      }
    }
  }

  std::unordered_map<coordinates, NeighborData<S, V>> buildNeighborhood(
      const coordinates& cell) const override {
    std::unordered_map<coordinates, NeighborData<S, V>> neighbors;
    for (const auto& entry : relative) {
      if (const auto found = scenario->find_cell(cell, entry.first))
        neighbors[*found] = entry.second;
    }
    for (const auto& entry : absolute) neighbors[entry.first] = entry.second;
    return neighbors;
  }

  std::vector<coordinates> cellMap;
  const std::shared_ptr<const GridScenario> scenario;
  std::unordered_map<coordinates, NeighborData<S, V>> absolute;
  std::unordered_map<coordinates, NeighborData<S, V>> relative;
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
