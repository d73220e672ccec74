#pragma once

#include <cadmium/modeling/celldevs/core/coupled.hpp>
#include <cadmium/modeling/celldevs/grid/cell.hpp>

namespace cadmium::celldevs {

template <class S, class V>
using gridCellFactory = std::shared_ptr<GridCell<S, V>> (*)(
    const coordinates&, const std::shared_ptr<const GridCellConfig<S, V>>&);

template <class S, class V>
class GridCellDEVSCoupled : public CellDEVSCoupled<coordinates, S, V> {
 public:
  GridCellDEVSCoupled(const std::string& name, gridCellFactory<S, V> make, const std::string& path)
      : CellDEVSCoupled<coordinates, S, V>(name, path), make_cell_(make) {
    const nlohmann::json& grid = this->rawConfig.at("scenario");
    const auto shape = grid.at("shape").get<coordinates>();
    grid_ = std::make_shared<GridScenario>(
        shape, exadevs::compat::value_or(grid, "origin", coordinates(shape.size())),
        exadevs::compat::value_or(grid, "wrapped", false));
  }

  std::shared_ptr<CellConfig<coordinates, S, V>> loadCellConfig(
      const std::string& name, const nlohmann::json& entry) const override {
    return std::make_shared<GridCellConfig<S, V>>(name, entry, grid_);
  }

  void addCells(const std::shared_ptr<CellConfig<coordinates, S, V>>& config) override {
    const auto typed = this->template config_as<GridCellConfig<S, V>>(config);
    for (const coordinates& place : typed->cellMap) this->addComponent(make_cell_(place, typed));
  }

  void addDefaultCells(const std::shared_ptr<CellConfig<coordinates, S, V>>& config) override {
    const auto typed = this->template config_as<GridCellConfig<S, V>>(config);
    for (const coordinates& place : *grid_) {
      if (this->components.count(this->cellId(place)) == 0)
        this->addComponent(make_cell_(place, typed));
    }
  }

 private:
  gridCellFactory<S, V> make_cell_;
  std::shared_ptr<const GridScenario> grid_;
};

}  // namespace cadmium::celldevs
