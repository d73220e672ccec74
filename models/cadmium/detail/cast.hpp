#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/time/time.hpp>

#include "access.hpp"

namespace exadevs::compat {

using detail::AtomicId;
using detail::Index;
using detail::none;
using detail::Range;

/// An atomic model and its schedule. Times count from the start of the simulation.
struct Actor {
  std::shared_ptr<AtomicInterface> model;
  /// Its id in logs, which coupled models take up too.
  long log_id = 0;
  Time last = {};
  Time next = {};
  /// What timeAdvance() gave at `last`.
  double advance = never;
  /// Its wires, in the order in which Cadmium fills bags.
  Range wires = {};
  Range outputs = {};
};

/// A path of couplings from an output of an atomic model, or an input of the top, to an input.
struct Wire {
  /// `none` for the top model.
  AtomicId sender;
  Index output;
  PortInterface* to;
};

/// A model's atomics in Cadmium's order, and what joins them. It outlives the kernels that run it.
class Cast {
 public:
  explicit Cast(std::shared_ptr<cadmium::Coupled> model);

  /// Finds the wires, once. The structure is fixed from then on.
  void wire();
  const std::shared_ptr<PortInterface>& origin_of(const Wire& wire) const {
    return (wire.sender == none ? top->getInPorts()
                                : actors[wire.sender].model->getOutPorts())[wire.output];
  }

  std::shared_ptr<cadmium::Coupled> top;
  std::vector<Actor> actors;
  std::vector<Wire> wires;
  /// The actors' output ports, which are quicker to reach here than through each model.
  std::vector<PortInterface*> outputs;

 private:
  std::vector<std::shared_ptr<cadmium::Coupled>> coupled_;
  std::shared_ptr<const void> lock_;
};

}  // namespace exadevs::compat
