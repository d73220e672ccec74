#pragma once

#include <cadmium/detail/csv_logger.hpp>

// A program that includes both layouts gets the first one's format.
#ifndef EXADEVS_CADMIUM_CSV_LOGGER
#define EXADEVS_CADMIUM_CSV_LOGGER
namespace cadmium {
inline namespace simulation_layout {

class CSVLogger : public exadevs::compat::CsvLogger {
 public:
  CSVLogger(std::string path, std::string separator = ",")
      : CsvLogger(std::move(path), std::move(separator), true) {}
};

}  // namespace simulation_layout
}  // namespace cadmium
#endif
