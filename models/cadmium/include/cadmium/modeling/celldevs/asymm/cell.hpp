#pragma once

#include <cadmium/modeling/celldevs/asymm/config.hpp>
#include <cadmium/modeling/celldevs/core/cell.hpp>

namespace cadmium::celldevs {

template <class S, class V>
class AsymmCell : public Cell<std::string, S, V> {
 public:
  AsymmCell(const std::string& name, const std::shared_ptr<const AsymmCellConfig<S, V>>& config)
      : Cell<std::string, S, V>(name, config) {}
};

}  // namespace cadmium::celldevs
