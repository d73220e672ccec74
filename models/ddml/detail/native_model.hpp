#pragma once

#include <exadevs/core/detail/behaviour.hpp>
#include <exadevs/ddml/detail/native_machine.hpp>

// Lets an atomic model with typed ports run as a component of a file. Its ports are an In, an Out
// or a HaltOut each, which convert values; all such models are one type to the kernel.
namespace exadevs::ddml {

/// In the place of an Input<T>. T is an empty struct, or what Site::as gives.
template <class T>
class In : public detail::InputView {
 public:
  using InputView::InputView;

  decltype(auto) operator[](std::size_t index) const {
    if constexpr (std::is_same_v<T, Value>) {
      return (*port_)[index];
    } else if constexpr (std::is_empty_v<T>) {
      return T();
    } else {
      return site_->as<T>((*port_)[index]);
    }
  }
  decltype(auto) front() const { return (*this)[0]; }
  decltype(auto) back() const { return (*this)[size() - 1]; }

  struct Iterator {
    const In* bag;
    std::size_t index;

    decltype(auto) operator*() const { return (*bag)[index]; }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, size()}; }
};

template <class T>
Value to_value(const T& message) {
  if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return Value(Time(message));
  } else if constexpr (std::is_constructible_v<Value, T>) {
    return Value(message);
  } else {
    List list;
    for (const auto& item : message) list.push_back(to_value(item));
    return Value(std::move(list));
  }
}

/// In the place of an Output<T>.
template <class T>
class Out : public detail::OutputView {
 public:
  using OutputView::OutputView;

  void send(const T& message) { pass(message, nullptr); }
  void send_to(std::size_t element, const T& message) { pass(message, &element); }

 private:
  void pass(const T& message, const std::size_t* element) {
    if constexpr (std::is_same_v<T, Value>) {
      post(message, element);
    } else {
      post(to_value(message), element);
    }
  }
};

/// In the place of a Halt, in a type that `halts`.
using HaltOut = detail::HaltView;

namespace detail {

template <class M>
class Adapted final : public NativeBody {
  using Does = exadevs::detail::Behaviour<M>;
  static_assert(exadevs::detail::serializable<M>(), "the model must be serialisable");

 public:
  explicit Adapted(M model) : model_(std::move(model)), ports_(Does::ports(model_)) {}

  NativeAtomic clone() const override { return std::make_unique<Adapted>(*this); }
  void bind(const Binding& binding) override {
    exadevs::detail::for_each_element(exadevs::detail::fields_of(ports_),
                                      [&](auto& field) { bind_field(field, binding); });
  }

  Time initialize(Context& context) override {
    Does::initialize(model_, context);
    return time_advance();
  }
  void output() override { Does::output(model_, ports_); }
  Time internal(Context& context) override {
    Does::internal(model_, context);
    return time_advance();
  }
  Time external(const Time& elapsed, Context& context) override {
    Does::external(model_, ports_, elapsed, context);
    return time_advance();
  }
  Time confluent(Context& context) override {
    Does::confluent(model_, ports_, context);
    return time_advance();
  }

  void report([[maybe_unused]] Results& results) const override {
    if constexpr (Does::reports) model_.report(results);
  }
  void show(StateFields& fields) const override { model_.show(fields); }
  void save(exadevs::detail::Writer& out) const override { exadevs::detail::encode(out, model_); }
  void load(exadevs::detail::Reader& in) override { exadevs::detail::decode(in, model_); }

 private:
  Time time_advance() const { return Does::time_advance(model_); }

  template <class Field>
  static void bind_field(Field& field, const Binding& binding) {
    if constexpr (requires { field.bind(binding); }) {
      field.bind(binding);
    } else {
      for (auto& port : field) port.bind(binding);
    }
  }

  M model_;
  typename Does::Ports ports_;
};

}  // namespace detail

/// The model must be serialisable and have a `show`. Its ports find the type's by name.
template <class M>
NativeAtomic adapt(M model) {
  return std::make_unique<detail::Adapted<M>>(std::move(model));
}

}  // namespace exadevs::ddml
