#pragma once

#include <cadmium/modeling/celldevs/core/utility.hpp>

namespace exadevs::compat {

template <class T>
T value_or(const nlohmann::json& object, const char* key, T otherwise) {
  if (object.contains(key)) return object[key].template get<T>();
  return otherwise;
}

}  // namespace exadevs::compat

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

/// One entry of a scenario's "cells".
template <class C, class S, class V>
struct CellConfig {
  CellConfig(std::string name, const nlohmann::json& entry)
      : configId(std::move(name)),
        cellModel(exadevs::compat::value_or<std::string>(entry, "model", "default")),
        delayType(exadevs::compat::value_or<std::string>(entry, "delay", "inertial")),
        state(exadevs::compat::value_or(entry, "state", S())),
        rawNeighborhood(exadevs::compat::value_or<nlohmann::json>(entry, "neighborhood", nullptr)),
        rawCellConfig(exadevs::compat::value_or<nlohmann::json>(entry, "config", nullptr)),
        EIC(exadevs::compat::value_or<decltype(EIC)>(entry, "eic", {})),
        EOC(exadevs::compat::value_or<decltype(EOC)>(entry, "eoc", {})) {}
  virtual ~CellConfig() = default;

  virtual std::unordered_map<C, NeighborData<S, V>> buildNeighborhood(const C& cell) const = 0;
  [[nodiscard]] bool isDefault() const { return configId == "default"; }

  const std::string configId;
  std::string cellModel;
  std::string delayType;
  S state;
  nlohmann::json rawNeighborhood;
  nlohmann::json rawCellConfig;
  /// An input of the scenario and the cell's port that it leads to.
  std::vector<std::pair<std::string, std::string>> EIC;
  /// The scenario's outputs that the cell's states go to.
  std::vector<std::string> EOC;
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
