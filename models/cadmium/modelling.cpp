#include <exadevs/text/detail/suggest.hpp>

#include "detail/access.hpp"

#include <boost/core/demangle.hpp>

#include <cstdlib>

namespace exadevs::compat {
namespace {

using PortMap = std::unordered_map<std::string, std::shared_ptr<PortInterface>>;

std::string describe_coupling(const PortInterface& from, const PortInterface& to) {
  return "the coupling from " + describe(from) + " to " + describe(to);
}

template <class Map>
auto find_named(const Map& map, const std::string& name, const char* kind, const char* fault,
                const cadmium::Component& owner) {
  if (const auto found = map.find(name); found != map.end()) return found->second;
  // Some programs probe every cell of a grid by catching this.
  constexpr std::size_t max_suggested = 100;
  std::vector<std::string> names;
  if (map.size() <= max_suggested) {
    for (const auto& entry : map) names.push_back(entry.first);
  }
  throw cadmium::CadmiumModelException(fault, describe(owner) + " has no " + kind + " '" + name +
                                                  "'." + text::suggestion(name, names));
}

bool holds(const PortMap& ports, const std::shared_ptr<PortInterface>& port) {
  const auto found = ports.find(port->getId());
  return found != ports.end() && found->second == port;
}

void adopt(const cadmium::Component& owner, PortMap& ports,
           std::vector<std::shared_ptr<PortInterface>>& order,
           const std::shared_ptr<PortInterface>& port) {
  if (port->getParent() != nullptr)
    throw cadmium::CadmiumModelException("port already belongs to other component",
                                         describe(*port));
  if (!ports.emplace(port->getId(), port).second) {
    throw cadmium::CadmiumModelException("port ID already defined",
                                         "port '" + port->getId() + "' of " + describe(owner));
  }
  port->setParent(&owner);
  order.push_back(port);
}

void explain_uncaught_exceptions() {
  static const std::terminate_handler usual = std::set_terminate([] {
    try {
      if (const std::exception_ptr uncaught = std::current_exception())
        std::rethrow_exception(uncaught);
    } catch (const cadmium::CadmiumException& error) {
      if (!error.place().empty()) warn(error.what() + (": " + error.place()));
    } catch (...) {  // The usual handler says what it is.
    }
    usual();
  });
}

}  // namespace

std::string describe(const cadmium::Component& model) {
  std::string path = model.getId();
  for (const auto* above = model.getParent(); above != nullptr; above = above->getParent())
    path.insert(0, above->getId() + '.');
  return "model '" + path + "'";
}

std::string describe(const PortInterface& port) {
  const std::string name = "port '" + port.getId() + "'";
  return port.getParent() == nullptr ? name : name + " of " + describe(*port.getParent());
}

std::string demangled(const char* symbol) { return boost::core::demangle(symbol); }

void require_compatible(const std::shared_ptr<const PortInterface>& from, const PortInterface& to) {
  if (!to.compatible(from))
    throw cadmium::CadmiumModelException("invalid port type", describe_coupling(*from, to));
}

}  // namespace exadevs::compat

namespace cadmium {

namespace compat = exadevs::compat;

CadmiumException::CadmiumException(std::string message, std::string place)
    : message_(std::move(message)), place_(std::move(place)) {
  compat::explain_uncaught_exceptions();
}

void PortInterface::propagate(const std::shared_ptr<const PortInterface>& from) {
  compat::require_compatible(from, *this);
  append_bag(*from);
}

bool Component::containsInPort(const std::shared_ptr<PortInterface>& port) const {
  return compat::holds(inPorts, port);
}

bool Component::containsOutPort(const std::shared_ptr<PortInterface>& port) const {
  return compat::holds(outPorts, port);
}

std::shared_ptr<PortInterface> Component::getInPort(const std::string& name) const {
  return compat::find_named(inPorts, name, "input", "port not found", *this);
}

std::shared_ptr<PortInterface> Component::getOutPort(const std::string& name) const {
  return compat::find_named(outPorts, name, "output", "port not found", *this);
}

void Component::addInPort(const std::shared_ptr<PortInterface>& port) {
  compat::adopt(*this, inPorts, in_order_, port);
}

void Component::addOutPort(const std::shared_ptr<PortInterface>& port) {
  compat::adopt(*this, outPorts, out_order_, port);
}

bool Component::inEmpty() const { return std::ranges::all_of(in_order_, &PortInterface::empty); }

bool Component::outEmpty() const { return std::ranges::all_of(out_order_, &PortInterface::empty); }

void Component::clearPorts() {
  for (const auto& port : in_order_) port->clear();
  for (const auto& port : out_order_) port->clear();
}

void Component::refuse_type_of(const PortInterface& port) {
  throw CadmiumModelException("invalid port type", compat::describe(port));
}

void Coupled::require_open_structure() const {
  if (!structure_lock_.expired()) {
    throw CadmiumModelException("a model's structure cannot change once it has been simulated",
                                compat::describe(*this));
  }
}

void Coupled::addComponent(const std::shared_ptr<Component>& component) {
  require_open_structure();
  if (!components.emplace(component->getId(), component).second) {
    throw CadmiumModelException("component ID already defined",
                                "'" + component->getId() + "' in " + compat::describe(*this));
  }
  component->setParent(this);
}

std::shared_ptr<Component> Coupled::getComponent(const std::string& name) const {
  return compat::find_named(components, name, "component", "component not found", *this);
}

bool Coupled::containsCoupling(const MappedCouplings& couplings, const AnyPort_& from,
                               const AnyPort_& to) {
  const auto found = couplings.find(to);
  return found != couplings.end() && std::ranges::count(found->second, from) != 0;
}

void Coupled::addCouplingToMap(MappedCouplings& couplings, const AnyPort_& from,
                               const AnyPort_& to) {
  if (containsCoupling(couplings, from, to))
    throw CadmiumModelException("duplicate coupling", compat::describe_coupling(*from, *to));
  couplings[to].push_back(from);
}

void Coupled::join_ports(MappedCouplings& map, SerialCouplings& list, const AnyPort_& from,
                         const AnyPort_& to) {
  require_open_structure();
  addCouplingToMap(map, from, to);
  list.emplace_back(from, to);
}

void Coupled::addCoupling(const AnyPort_& from, const AnyPort_& to) {
  if (from == nullptr || to == nullptr) {
    throw CadmiumModelException(
        "port does not belong to any model",
        "a coupling in " + compat::describe(*this) + " has a port that was never added");
  }
  const auto refusal = [&](const char* fault) {
    return CadmiumModelException(fault, compat::describe_coupling(*from, *to));
  };
  compat::require_compatible(from, *to);
  const Component* const sender = from->getParent();
  const Component* const receiver = to->getParent();
  if (sender == nullptr || receiver == nullptr) throw refusal("port does not belong to any model");
  const bool enters = containsInPort(from);
  if (!enters && (sender->getParent() != this || !sender->containsOutPort(from)))
    throw refusal("invalid origin port");
  if (!enters && containsOutPort(to)) return addEOC(from, to);
  if (receiver->getParent() != this || !receiver->containsInPort(to))
    throw refusal("invalid destination port");
  enters ? addEIC(from, to) : addIC(from, to);
}

void Coupled::addEIC(const std::string& input, const std::string& receiver, const std::string& to) {
  const AnyPort_ origin = getInPort(input);
  addEIC(origin, getComponent(receiver)->getInPort(to));
}

void Coupled::addIC(const std::string& sender, const std::string& from, const std::string& receiver,
                    const std::string& to) {
  const AnyPort_ origin = getComponent(sender)->getOutPort(from);
  addIC(origin, getComponent(receiver)->getInPort(to));
}

void Coupled::addEOC(const std::string& sender, const std::string& from,
                     const std::string& output) {
  const AnyPort_ origin = getComponent(sender)->getOutPort(from);
  addEOC(origin, getOutPort(output));
}

void Coupled::addDynamicEIC(const std::string& input, const std::string& receiver,
                            const std::string& to) {
  if (!inPorts.contains(input))
    addInPort(getComponent(receiver)->getInPort(to)->newCompatiblePort(input));
  addEIC(input, receiver, to);
}

void Coupled::addDynamicEOC(const std::string& sender, const std::string& from,
                            const std::string& output) {
  if (!outPorts.contains(output))
    addOutPort(getComponent(sender)->getOutPort(from)->newCompatiblePort(output));
  addEOC(sender, from, output);
}

void Coupled::flatten() {
  require_open_structure();
  std::vector<std::shared_ptr<Coupled>> children;
  for (const auto& entry : components) {
    if (auto child = std::dynamic_pointer_cast<Coupled>(entry.second)) children.push_back(child);
  }
  for (const auto& child : children) {
    child->flatten();
    dissolve_child(*child);
  }
  for (const auto& [map, list] :
       {std::pair(&EIC, &serialEIC), std::pair(&IC, &serialIC), std::pair(&EOC, &serialEOC)}) {
    map->clear();
    for (const auto& [from, to] : *list) addCouplingToMap(*map, from, to);
  }
}

/// The child is flat. New couplings go last: those into it, within it, and out of it.
void Coupled::dissolve_child(Coupled& child) {
  for (const auto& entry : child.components) addComponent(entry.second);
  const auto bridge = [&child](SerialCouplings& list, bool inwards) {
    MappedCouplings far_ends;
    for (const auto& [from, to] : list) {
      const AnyPort_& near = inwards ? to : from;
      if (near->getParent() == &child) far_ends[near].push_back(inwards ? from : to);
    }
    for (const auto& [from, to] : inwards ? child.serialEIC : child.serialEOC) {
      for (const AnyPort_& far : far_ends[inwards ? from : to])
        list.emplace_back(inwards ? far : from, inwards ? to : far);
    }
  };
  bridge(serialEIC, true);
  bridge(serialIC, true);
  serialIC.insert(serialIC.end(), child.serialIC.begin(), child.serialIC.end());
  bridge(serialIC, false);
  bridge(serialEOC, false);
  for (SerialCouplings* list : {&serialEIC, &serialIC, &serialEOC}) {
    std::erase_if(*list, [&child](const auto& coupling) {
      const auto& [from, to] = coupling;
      return from->getParent() == &child || to->getParent() == &child;
    });
  }
  components.erase(child.getId());
}

}  // namespace cadmium
