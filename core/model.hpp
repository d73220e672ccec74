#pragma once

#include <memory>

namespace exadevs {

namespace detail {
struct Network;
}

/// A coupled model of any Ports type, ready to be simulated. Every Coupled converts to it.
class Model {
 public:
  explicit Model(std::shared_ptr<const detail::Network> network) : network_(std::move(network)) {}

  const std::shared_ptr<const detail::Network>& network() const { return network_; }

 private:
  std::shared_ptr<const detail::Network> network_;
};

}  // namespace exadevs
