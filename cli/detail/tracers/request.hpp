#pragma once

#include <string>
#include <vector>

namespace exadevs::detail {

/// The tracers that a command line asks for, as it spells them.
struct TracerRequest {
  std::vector<std::string> statistics;
  std::vector<std::string> footprints;
  std::string footprint_items;
  std::string profile;
  std::string plot;
  std::vector<std::string> plot_ports;
  std::string quartiles = "default";
  /// 0 lets the number of values decide.
  std::size_t bins = 0;
};

}  // namespace exadevs::detail
