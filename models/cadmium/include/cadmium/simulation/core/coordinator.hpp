#pragma once

#include <cadmium/modeling/devs/atomic.hpp>
#include <cadmium/modeling/devs/coupled.hpp>
#include <cadmium/simulation/logger/logger.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// The simulation of a whole model. There is no tree of coordinators below it.
class Coordinator {
 public:
  Coordinator(std::shared_ptr<Coupled> model, double time);
  ~Coordinator();

  [[nodiscard]] double getTimeLast() const;
  [[nodiscard]] double getTimeNext() const;
  [[nodiscard]] std::shared_ptr<Coupled> getCoupled() const;
  [[nodiscard]] std::shared_ptr<Component> getComponent() const { return getCoupled(); }

 private:
  friend class RootCoordinator;

  std::unique_ptr<exadevs::compat::Simulation> simulation_;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
