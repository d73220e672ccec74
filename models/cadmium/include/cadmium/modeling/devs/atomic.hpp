#pragma once

#include <cadmium/modeling/devs/component.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

class AtomicInterface : public Component {
 public:
  explicit AtomicInterface(const std::string& name) : Component(name) {}

  virtual void internalTransition() = 0;
  virtual void externalTransition(double elapsed) = 0;
  virtual void confluentTransition(double /*elapsed*/) {
    internalTransition();
    externalTransition(0.0);
  }
  virtual void output() = 0;
  [[nodiscard]] virtual double timeAdvance() const = 0;
  [[nodiscard]] virtual std::string logState() const { return {}; }

 protected:
  /// In a transition, the time since the start. Outside a simulation it is `otherwise`.
  [[nodiscard]] double time_since_start(double otherwise) const {
    return run_clock_ != nullptr ? *run_clock_ : otherwise;
  }

 private:
  friend struct exadevs::compat::Access;

  /// A model that works in times since the start gives the one that `advance` stands for.
  [[nodiscard]] virtual std::optional<double> deadline_of(double /*advance*/) const { return {}; }
  /// Where the members that `put_state` does not cover begin; null if the state is not portable.
  [[nodiscard]] virtual const void* end_of_portable_state() const { return nullptr; }
  /// The model need not be usable afterwards.
  virtual void put_state(std::string& /*out*/) {}
  virtual void take_state(std::string_view& /*in*/) {}

  const double* run_clock_ = nullptr;
};

template <class S>
class Atomic : public AtomicInterface {
 public:
  explicit Atomic(const std::string& name, S initial)
      : AtomicInterface(name), state(std::move(initial)) {}

  virtual void internalTransition(S& changing) const = 0;
  virtual void externalTransition(S& changing, double elapsed) const = 0;
  virtual void confluentTransition(S& changing, double /*elapsed*/) const {
    internalTransition(changing);
    externalTransition(changing, 0.0);
  }
  virtual void output(const S& current) const = 0;
  virtual double timeAdvance(const S& current) const = 0;

  void internalTransition() override { internalTransition(state); }
  void externalTransition(double elapsed) override { externalTransition(state, elapsed); }
  void confluentTransition(double elapsed) override { confluentTransition(state, elapsed); }
  void output() override { output(state); }
  [[nodiscard]] double timeAdvance() const override { return timeAdvance(state); }
#ifndef NO_LOGGING
  [[nodiscard]] std::string logState() const override {
    exadevs::compat::Text text;
    text.stream() << state;
    return text.stream().str();
  }
#endif

 protected:
  S state;

 private:
  [[nodiscard]] const void* end_of_portable_state() const override {
    return exadevs::compat::is_portable<S>() ? std::addressof(state) + 1 : nullptr;
  }
  void put_state(std::string& out) override { exadevs::compat::put_bytes(out, state); }
  void take_state(std::string_view& in) override { exadevs::compat::take_bytes(in, state); }
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
