#include "cast.hpp"

namespace exadevs::compat {

Cast::Cast(std::shared_ptr<cadmium::Coupled> model) : top(std::move(model)) {
  if (top == nullptr) throw cadmium::CadmiumSimulationException("no coupled model provided");
  std::vector<std::shared_ptr<cadmium::Component>> stack{top};
  for (long log_id = 0; !stack.empty(); ++log_id) {
    const std::shared_ptr<cadmium::Component> component = std::move(stack.back());
    stack.pop_back();
    if (auto atomic = std::dynamic_pointer_cast<AtomicInterface>(component)) {
      actors.push_back({std::move(atomic), log_id});
    } else if (auto coupled = std::dynamic_pointer_cast<cadmium::Coupled>(component)) {
      const auto first = static_cast<std::ptrdiff_t>(stack.size());
      for (const auto& entry : coupled->getComponents()) stack.push_back(entry.second);
      std::reverse(stack.begin() + first, stack.end());
      coupled_.push_back(std::move(coupled));
    } else {
      throw cadmium::CadmiumSimulationException("component is not a coupled nor atomic model",
                                                describe(*component));
    }
  }
}

// Cadmium fills a port coupling by coupling, as they were added, those from siblings before those
// from the parent. So a port's senders are those of its origins, one origin after the other.
void Cast::wire() {
  if (lock_) return;
  using Senders = std::vector<std::pair<AtomicId, Index>>;
  std::unordered_map<const PortInterface*, Senders> senders;
  const auto list = [&](AtomicId id, const auto& ports) {
    for (Index port = 0; port < ports.size(); ++port) senders[ports[port].get()] = {{id, port}};
  };
  senders.reserve(2 * actors.size());
  list(none, top->getInPorts());
  for (AtomicId id = 0; id < actors.size(); ++id) list(id, actors[id].model->getOutPorts());

  const auto pass = [&](const cadmium::SerialCouplings& couplings) {
    for (const auto& [from, to] : couplings) {
      require_compatible(from, *to);
      const Senders& more = senders[from.get()];
      Senders& all = senders[to.get()];
      all.insert(all.end(), more.begin(), more.end());
    }
  };
  for (std::size_t at = coupled_.size(); at-- > 1;) pass(coupled_[at]->getSerialEOCs());
  for (const auto& coupled : coupled_) {
    pass(coupled->getSerialICs());
    pass(coupled->getSerialEICs());
  }

  for (Actor& actor : actors) {
    actor.wires.first = static_cast<Index>(wires.size());
    for (const auto& port : actor.model->getInPorts()) {
      for (const auto& [sender, output] : senders[port.get()])
        wires.push_back({sender, output, port.get()});
    }
    actor.wires.last = static_cast<Index>(wires.size());
  }
  lock_ = std::make_shared<bool>();
  for (const auto& coupled : coupled_) Access::lock(*coupled, lock_);
}

}  // namespace exadevs::compat
