#pragma once

#include <stdexcept>

namespace exadevs {

/// A model is ill-formed or failed while running. The message names its path and the time.
class ModelError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace exadevs
