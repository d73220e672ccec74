#pragma once

#include <cadmium/modeling/celldevs/grid/utility.hpp>
#include <nlohmann/json.hpp>

namespace cadmium::celldevs {

template <class S, class V>
struct NeighborData {
  NeighborData() = default;
  explicit NeighborData(V given) : vicinity(std::move(given)) {}

  /// What the neighbour last sent.
  std::shared_ptr<const S> state;
  V vicinity = V();
};

template <class S, class V>
void from_json(const nlohmann::json& json, NeighborData<S, V>& neighbor) {
  json.get_to(neighbor.vicinity);
}

}  // namespace cadmium::celldevs
