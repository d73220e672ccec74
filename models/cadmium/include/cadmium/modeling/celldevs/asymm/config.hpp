#pragma once

#include <cadmium/modeling/celldevs/core/config.hpp>

namespace cadmium::celldevs {

/// One cell, whose "neighborhood" maps names to vicinities.
template <class S, class V>
struct AsymmCellConfig : CellConfig<std::string, S, V> {
  using CellConfig<std::string, S, V>::CellConfig;
  using CellConfig<std::string, S, V>::rawNeighborhood;

  std::unordered_map<std::string, NeighborData<S, V>> buildNeighborhood(
      const std::string& /*cell*/) const override {
    return rawNeighborhood.template get<std::unordered_map<std::string, NeighborData<S, V>>>();
  }
};

}  // namespace cadmium::celldevs
