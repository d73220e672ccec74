#pragma once

#include <cadmium/modeling/devs/port.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

class Coupled;

/// What atomic and coupled models have in common: a name and ports.
class Component {
 public:
  explicit Component(std::string name) : id(std::move(name)) {}
  virtual ~Component() = default;

  [[nodiscard]] const std::string& getId() const { return id; }
  [[nodiscard]] const Coupled* getParent() const { return parent; }
  void setParent(Coupled* coupled) { parent = coupled; }

  /// In the order added.
  [[nodiscard]] const std::vector<std::shared_ptr<PortInterface>>& getInPorts() const {
    return in_order_;
  }
  [[nodiscard]] const std::vector<std::shared_ptr<PortInterface>>& getOutPorts() const {
    return out_order_;
  }
  [[nodiscard]] bool containsInPort(const std::shared_ptr<PortInterface>& port) const;
  [[nodiscard]] bool containsOutPort(const std::shared_ptr<PortInterface>& port) const;

  [[nodiscard]] std::shared_ptr<PortInterface> getInPort(const std::string& name) const;
  [[nodiscard]] std::shared_ptr<PortInterface> getOutPort(const std::string& name) const;
  template <class T>
  Port<T> getInPort(const std::string& name) const {
    return port_as<T>(getInPort(name));
  }
  template <class T>
  Port<T> getOutPort(const std::string& name) const {
    return port_as<T>(getOutPort(name));
  }

  void addInPort(const std::shared_ptr<PortInterface>& port);
  void addOutPort(const std::shared_ptr<PortInterface>& port);
  template <class T>
  Port<T> addInPort(const std::string& name) {
    return new_port<_Port<T>>(name, false);
  }
  template <class T>
  Port<T> addOutPort(const std::string& name) {
    return new_port<_Port<T>>(name, true);
  }
  template <class T>
  BigPort<T> addInBigPort(const std::string& name) {
    return new_port<_BigPort<T>>(name, false);
  }
  template <class T>
  BigPort<T> addOutBigPort(const std::string& name) {
    return new_port<_BigPort<T>>(name, true);
  }

  [[nodiscard]] bool inEmpty() const;
  [[nodiscard]] bool outEmpty() const;
  void clearPorts();

 protected:
  const std::string id;
  const Coupled* parent = nullptr;
  std::unordered_map<std::string, std::shared_ptr<PortInterface>> inPorts;
  std::unordered_map<std::string, std::shared_ptr<PortInterface>> outPorts;

 private:
  template <class Kind>
  std::shared_ptr<Kind> new_port(const std::string& name, bool is_output) {
    auto port = std::make_shared<Kind>(name);
    is_output ? addOutPort(port) : addInPort(port);
    return port;
  }

  template <class T>
  static Port<T> port_as(const std::shared_ptr<PortInterface>& port) {
    Port<T> typed = std::dynamic_pointer_cast<_Port<T>>(port);
    if (typed == nullptr) refuse_type_of(*port);
    return typed;
  }
  [[noreturn]] static void refuse_type_of(const PortInterface& port);

  std::vector<std::shared_ptr<PortInterface>> in_order_;
  std::vector<std::shared_ptr<PortInterface>> out_order_;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
