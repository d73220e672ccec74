#pragma once

#include <exadevs/cli/detail/model_source.hpp>

#include <string>

namespace exadevs::detail {

struct ExportRequest {
  ModelSource model;
  std::string output;
  bool cpp = false;
};

}  // namespace exadevs::detail
