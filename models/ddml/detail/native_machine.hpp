#pragma once

#include <exadevs/ddml/detail/machine.hpp>
#include <exadevs/ddml/detail/native_body.hpp>

namespace exadevs::ddml::detail {

/// What does not change in a native atomic model.
struct NativeSetup {
  std::shared_ptr<const Program> program;
  const Type& type;
  std::vector<Site> inputs;
  std::vector<Guard> guards;
};

struct Binding {
  const NativeSetup& setup;
  FilePorts& ports;
};

class InputView {
 public:
  explicit InputView(std::string name) : name_(std::move(name)) {}

  void bind(const Binding& binding);
  bool empty() const { return port_->empty(); }
  std::size_t size() const { return port_->size(); }

 protected:
  const Input<Value>* port_ = nullptr;
  const Site* site_ = nullptr;

 private:
  std::string name_;
};

class OutputView {
 public:
  explicit OutputView(std::string name) : name_(std::move(name)) {}

  void bind(const Binding& binding);

 protected:
  void post(const Value& message, const std::size_t* element);

 private:
  Output<Value>* port_ = nullptr;
  const NativeSetup* setup_ = nullptr;
  Index number_ = 0;
  std::string name_;
};

class HaltView {
 public:
  void bind(const Binding& binding) { port_ = &binding.ports.halts.at(0); }
  void send(const std::string& reason);

 private:
  Halt* port_ = nullptr;
};

/// The one atomic model that the kernel sees for all native types, as each costs a pool's code.
class NativeMachine {
 public:
  using Ports = FilePorts;

  NativeMachine(const std::shared_ptr<const Program>& program, const Type& type,
                const Configuration& configuration, std::vector<Guard> guards);
  NativeMachine(const NativeMachine& other);
  NativeMachine(NativeMachine&&) noexcept = default;
  NativeMachine& operator=(const NativeMachine& other) { return *this = NativeMachine(other); }
  NativeMachine& operator=(NativeMachine&&) noexcept = default;
  ~NativeMachine() = default;

  Ports ports() const;

  void initialize(Context& context) { advance_ = body_->initialize(context); }
  Time time_advance() const { return advance_; }
  void output(Ports& ports) const { bound_to(ports).output(); }
  void internal(Context& context) { advance_ = body_->internal(context); }
  void external(const Ports& ports, const Time& elapsed, Context& context) {
    advance_ = bound_to(ports).external(elapsed, context);
  }
  void confluent(const Ports& ports, Context& context) {
    advance_ = bound_to(ports).confluent(context);
  }
  void report(Results& results) const { body_->report(results); }
  void show(StateFields& fields) const { body_->show(fields); }

  /// Marks it as serialisable. The codec finds the two overloads, which do the work.
  auto fields() { return std::tie(advance_); }
  friend void encode(exadevs::detail::Writer& out, const NativeMachine& machine);
  friend void decode(exadevs::detail::Reader& in, NativeMachine& machine);

 private:
  /// A model is always given the ports of its pool, so the views are bound once.
  NativeBody& bound_to(const Ports& ports) const {
    if (bound_ != &ports) [[unlikely]] {
      body_->bind({*setup_, const_cast<Ports&>(ports)});
      bound_ = &ports;
    }
    return *body_;
  }

  std::shared_ptr<const NativeSetup> setup_;
  NativeAtomic body_;
  Time advance_;
  mutable const Ports* bound_ = nullptr;
};

}  // namespace exadevs::ddml::detail
