#include "cast.hpp"

#include <boost/container/small_vector.hpp>

#include <deque>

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
  using Senders = boost::container::small_vector<std::pair<AtomicId, Index>, 1>;
  // A port's number may be left from an earlier simulation, so each entry names its port.
  std::deque<std::pair<const PortInterface*, Senders>> table;
  const auto senders = [&table](const std::shared_ptr<PortInterface>& port) -> Senders& {
    std::size_t& number = Access::number(*port);
    if (number >= table.size() || table[number].first != port.get()) {
      number = table.size();
      table.emplace_back(port.get(), Senders());
    }
    return table[number].second;
  };
  const auto list = [&](AtomicId id, const auto& ports) {
    for (Index port = 0; port < ports.size(); ++port) senders(ports[port]).emplace_back(id, port);
  };
  list(none, top->getInPorts());
  for (AtomicId id = 0; id < actors.size(); ++id) {
    const auto& ports = actors[id].model->getOutPorts();
    list(id, ports);
    actors[id].outputs.first = static_cast<Index>(outputs.size());
    for (const auto& port : ports) outputs.push_back(port.get());
    actors[id].outputs.last = static_cast<Index>(outputs.size());
  }

  const auto pass = [&](const cadmium::SerialCouplings& couplings) {
    for (const auto& [from, to] : couplings) {
      if (const PortInterface& origin = *from, &target = *to; typeid(origin) != typeid(target))
        require_compatible(from, *to);
      const Senders& more = senders(from);
      for (Senders& all = senders(to); const auto& sender : more) all.push_back(sender);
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
      for (const auto& [sender, output] : senders(port))
        wires.push_back({sender, output, port.get()});
    }
    actor.wires.last = static_cast<Index>(wires.size());
  }
  lock_ = std::make_shared<bool>();
  for (const auto& coupled : coupled_) Access::lock(*coupled, lock_);
}

}  // namespace exadevs::compat
