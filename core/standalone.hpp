#pragma once

#include <exadevs/core/coupled.hpp>

namespace exadevs {

namespace detail {

/// Gives a model of one component the ports of that component.
inline Model with_inner_ports(const Model& model) {
  const Member& inner = model.network()->members.front();
  Interface ports{inner.interface->inputs, {}};
  auto network = std::make_shared<Network>(*model.network());
  for (Index port = 0; port < ports.inputs.size(); ++port)
    network->couplings.push_back({{{}, port, false}, {{0}, port, false}, Pattern::all, {}});
  for (Index port = 0; port < inner.interface->outputs.size(); ++port) {
    if (inner.interface->outputs[port].halts) continue;
    const auto own = static_cast<Index>(ports.outputs.size());
    ports.outputs.push_back(inner.interface->outputs[port]);
    network->couplings.push_back({{{0}, port, true}, {{}, own, true}, Pattern::all, {}});
  }
  network->interface = std::make_shared<const Interface>(std::move(ports));
  return Model(std::move(network));
}

}  // namespace detail

/// An atomic model as a whole Model, which has its ports and holds it as the component `name`.
template <class Atomic>
Model standalone(Atomic atomic, const std::string& name = "model") {
  Coupled<> top;
  top.add(name, std::move(atomic));
  return detail::with_inner_ports(top);
}

}  // namespace exadevs
