#pragma once

#include <cadmium/detail/bytes.hpp>
#include <cadmium/exception.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

class Component;

class PortInterface {
 public:
  explicit PortInterface(std::string id) : id_(std::move(id)) {}
  virtual ~PortInterface() = default;

  [[nodiscard]] const std::string& getId() const { return id_; }
  [[nodiscard]] const Component* getParent() const { return parent_; }
  void setParent(const Component* parent) { parent_ = parent; }

  virtual void clear() = 0;
  [[nodiscard]] virtual bool empty() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual bool compatible(
      const std::shared_ptr<const PortInterface>& other) const = 0;
  [[nodiscard]] virtual std::shared_ptr<PortInterface> newCompatiblePort(std::string id) const = 0;
  [[nodiscard]] virtual std::string logMessage(std::size_t /*index*/) const { return {}; }

  /// Adds the other port's messages to this one's.
  void propagate(const std::shared_ptr<const PortInterface>& from);

 private:
  friend struct exadevs::compat::Access;

  /// `from` is compatible.
  virtual void append_bag(const PortInterface& from) = 0;
  [[nodiscard]] virtual bool has_portable_bag() const = 0;
  virtual void put_bag(std::string& out) const = 0;
  virtual void take_bag(std::string_view in) = 0;

  std::string id_;
  const Component* parent_ = nullptr;
  /// For the search of the couplings.
  std::size_t number_ = 0;
};

template <class T>
class _Port : public PortInterface {
 public:
  explicit _Port(std::string id) : PortInterface(std::move(id)) {}

  [[nodiscard]] const std::vector<T>& getBag() const { return bag; }
  void addMessage(T message) { bag.push_back(std::move(message)); }

  void clear() override { bag.clear(); }
  [[nodiscard]] bool empty() const override { return bag.empty(); }
  [[nodiscard]] std::size_t size() const override { return bag.size(); }
  [[nodiscard]] bool compatible(const std::shared_ptr<const PortInterface>& other) const override {
    return dynamic_cast<const _Port*>(other.get()) != nullptr;
  }
  [[nodiscard]] std::shared_ptr<PortInterface> newCompatiblePort(std::string id) const override {
    return std::make_shared<_Port>(std::move(id));
  }
#ifndef NO_LOGGING
  [[nodiscard]] std::string logMessage(std::size_t index) const override {
    exadevs::compat::Text text;
    text.stream() << bag.at(index);
    return text.stream().str();
  }
#endif

 protected:
  std::vector<T> bag;

 private:
  void append_bag(const PortInterface& from) final {
    for (const auto& message : static_cast<const _Port&>(from).bag) bag.push_back(message);
  }
  [[nodiscard]] bool has_portable_bag() const override { return exadevs::compat::is_portable<T>(); }
  void put_bag(std::string& out) const override {
    for (const auto& message : bag) exadevs::compat::put_bytes<T>(out, message);
  }
  void take_bag([[maybe_unused]] std::string_view in) override {
    if constexpr (exadevs::compat::Bytes<T>::exists) {
      while (!in.empty()) bag.push_back(exadevs::compat::Bytes<T>::take(in));
    }
  }
};

/// Its receivers share one copy of each message.
template <class T>
class _BigPort : public _Port<std::shared_ptr<const T>> {
 public:
  explicit _BigPort(std::string id) : _Port<std::shared_ptr<const T>>(std::move(id)) {}

  void addMessage(T message) { this->bag.push_back(std::make_shared<const T>(std::move(message))); }
  template <class... Arguments>
  void addMessage(Arguments&&... arguments) {
    this->bag.push_back(std::make_shared<const T>(std::forward<Arguments>(arguments)...));
  }

#ifndef NO_LOGGING
  [[nodiscard]] std::string logMessage(std::size_t index) const override {
    exadevs::compat::Text text;
    text.stream() << *this->bag.at(index);
    return text.stream().str();
  }
#endif

 private:
  [[nodiscard]] bool has_portable_bag() const override { return exadevs::compat::is_portable<T>(); }
  void put_bag(std::string& out) const override {
    for (const auto& message : this->bag) exadevs::compat::put_shared(out, message);
  }
  void take_bag(std::string_view in) override {
    while (!in.empty()) this->bag.push_back(exadevs::compat::take_shared<T>(in));
  }
};

template <class T>
using Port = std::shared_ptr<_Port<T>>;
template <class T>
using BigPort = std::shared_ptr<_BigPort<T>>;

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)

// Either of these two headers gives both.
#include <cadmium/modeling/devs/component.hpp>
