#pragma once

#include <cadmium/modeling/devs/component.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// From each destination to its origins.
using MappedCouplings =
    std::unordered_map<std::shared_ptr<PortInterface>, std::vector<std::shared_ptr<PortInterface>>>;
/// Origin and destination, in the order added.
using SerialCouplings =
    std::vector<std::tuple<std::shared_ptr<PortInterface>, std::shared_ptr<PortInterface>>>;

class Coupled : public Component {
  using AnyPort_ = std::shared_ptr<PortInterface>;

 public:
  explicit Coupled(const std::string& name) : Component(name) {}

  void addComponent(const std::shared_ptr<Component>& component);
  template <class T, class... Arguments>
  std::shared_ptr<T> addComponent(Arguments&&... arguments) {
    static_assert(std::is_base_of_v<Component, T>, "a component is an atomic or a coupled model");
    auto component = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    addComponent(std::shared_ptr<Component>(component));
    return component;
  }
  [[nodiscard]] std::shared_ptr<Component> getComponent(const std::string& name) const;
  std::unordered_map<std::string, std::shared_ptr<Component>>& getComponents() {
    return components;
  }

  void addCoupling(const AnyPort_& from, const AnyPort_& to);
  void addEIC(const std::string& input, const std::string& receiver, const std::string& to);
  void addIC(const std::string& sender, const std::string& from, const std::string& receiver,
             const std::string& to);
  void addEOC(const std::string& sender, const std::string& from, const std::string& output);
  /// These two add this model's port if it is missing.
  void addDynamicEIC(const std::string& input, const std::string& receiver, const std::string& to);
  void addDynamicEOC(const std::string& sender, const std::string& from, const std::string& output);

  const MappedCouplings& getEICs() const { return EIC; }
  const MappedCouplings& getICs() const { return IC; }
  const MappedCouplings& getEOCs() const { return EOC; }
  const SerialCouplings& getSerialEICs() const { return serialEIC; }
  const SerialCouplings& getSerialICs() const { return serialIC; }
  const SerialCouplings& getSerialEOCs() const { return serialEOC; }

  [[nodiscard]] static bool containsCoupling(const MappedCouplings& couplings, const AnyPort_& from,
                                             const AnyPort_& to);
  static void addCouplingToMap(MappedCouplings& couplings, const AnyPort_& from,
                               const AnyPort_& to);

  /// Puts all atomic models directly in this one. It changes ids and bag orders, but not the speed.
  void flatten();

 protected:
  void addEIC(const AnyPort_& from, const AnyPort_& to) { join_ports(EIC, serialEIC, from, to); }
  void addIC(const AnyPort_& from, const AnyPort_& to) { join_ports(IC, serialIC, from, to); }
  void addEOC(const AnyPort_& from, const AnyPort_& to) { join_ports(EOC, serialEOC, from, to); }

  /// This container's order decides the ids and the order of calls, here as in Cadmium.
  std::unordered_map<std::string, std::shared_ptr<Component>> components;
  MappedCouplings EIC;
  MappedCouplings IC;
  MappedCouplings EOC;
  SerialCouplings serialEIC;
  SerialCouplings serialIC;
  SerialCouplings serialEOC;

 private:
  friend struct exadevs::compat::Access;

  void join_ports(MappedCouplings& map, SerialCouplings& list, const AnyPort_& from,
                  const AnyPort_& to);
  void dissolve_child(Coupled& child);
  void require_open_structure() const;

  /// Lives while a simulation relies on the structure.
  std::weak_ptr<const void> structure_lock_;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
