#pragma once

#include <cadmium/modeling/celldevs/asymm/cell.hpp>
#include <cadmium/modeling/celldevs/core/coupled.hpp>

namespace cadmium::celldevs {

template <class S, class V>
using asymmCellFactory = std::shared_ptr<AsymmCell<S, V>> (*)(
    const std::string&, const std::shared_ptr<const AsymmCellConfig<S, V>>&);

template <class S, class V>
class AsymmCellDEVSCoupled : public CellDEVSCoupled<std::string, S, V> {
 public:
  AsymmCellDEVSCoupled(const std::string& name, asymmCellFactory<S, V> make,
                       const std::string& path)
      : CellDEVSCoupled<std::string, S, V>(name, path), make_cell_(make) {}

  std::shared_ptr<CellConfig<std::string, S, V>> loadCellConfig(
      const std::string& name, const nlohmann::json& entry) const override {
    return std::make_shared<AsymmCellConfig<S, V>>(name, entry);
  }

  void addCells(const std::shared_ptr<CellConfig<std::string, S, V>>& config) override {
    this->addComponent(
        make_cell_(config->configId, this->template config_as<AsymmCellConfig<S, V>>(config)));
  }

 private:
  asymmCellFactory<S, V> make_cell_;
};

}  // namespace cadmium::celldevs
