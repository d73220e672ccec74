#pragma once

#include <cadmium/modeling/celldevs/core/cell.hpp>
#include <cadmium/modeling/devs/coupled.hpp>

#include <fstream>

namespace exadevs::compat {

/// As UTF-8, whatever its encoding.
std::string read_scenario(const std::string& path);

}  // namespace exadevs::compat

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

/// The cells of a scenario file, coupled to their neighbours.
template <class C, class S, class V>
class CellDEVSCoupled : public Coupled {
 public:
  CellDEVSCoupled(const std::string& name, const std::string& path) : Coupled(name) {
    try {
      std::istringstream(exadevs::compat::read_scenario(path)) >> rawConfig;
    } catch (const nlohmann::json::parse_error& error) {
      throw CadmiumModelException(path + ": " + error.what());
    }
  }

  virtual std::shared_ptr<CellConfig<C, S, V>> loadCellConfig(
      const std::string& name, const nlohmann::json& entry) const = 0;
  virtual void addCells(const std::shared_ptr<CellConfig<C, S, V>>& config) = 0;
  virtual void addDefaultCells(const std::shared_ptr<CellConfig<C, S, V>>& /*config*/) {}

  void buildModel() {
    loadCellConfigs();
    addCells();
    addCouplings();
  }

  /// Each entry is a patch to the one called "default".
  void loadCellConfigs() {
    const auto entries = exadevs::compat::value_or(rawConfig, "cells", nlohmann::json::object());
    const auto common = exadevs::compat::value_or(entries, "default", nlohmann::json::object());
    cellConfigs["default"] = loadCellConfig("default", common);
    for (const auto& entry : entries.items()) {
      if (entry.key() != "default")
        cellConfigs[entry.key()] = loadCellConfig(entry.key(), common, entry.value());
    }
  }

  std::shared_ptr<CellConfig<C, S, V>> loadCellConfig(const std::string& name, nlohmann::json entry,
                                                      const nlohmann::json& patch) const {
    entry.merge_patch(patch);
    return loadCellConfig(name, entry);
  }

  void addCells() {
    for (const auto& entry : cellConfigs) {
      if (entry.first != "default") addCells(entry.second);
    }
    addDefaultCells(cellConfigs.at("default"));
  }

  void addCouplings() {
    for (const auto& [name, component] : components) {
      const auto* cell = dynamic_cast<const Cell<C, S, V>*>(component.get());
      if (cell == nullptr) throw CadmiumModelException("Scenario component is not a cell", name);
      for (const auto& neighbor : cell->getNeighborhood())
        addIC(cellId(neighbor.first), "outputNeighborhood", name, "inputNeighborhood");
      for (const auto& input : cell->getCellConfig()->EIC)
        addDynamicEIC(input.first, name, input.second);
      for (const std::string& output : cell->getCellConfig()->EOC)
        addDynamicEOC(name, "outputNeighborhood", output);
    }
  }

  static std::string cellId(const C& name) { return Cell<C, S, V>::cellId(name); }

 protected:
  template <class Kind>
  static std::shared_ptr<const Kind> config_as(const std::shared_ptr<CellConfig<C, S, V>>& config) {
    if (auto typed = std::dynamic_pointer_cast<const Kind>(config)) return typed;
    throw CadmiumModelException("invalid cell configuration data type", config->configId);
  }

  nlohmann::json rawConfig;
  std::unordered_map<std::string, std::shared_ptr<CellConfig<C, S, V>>> cellConfigs;
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
