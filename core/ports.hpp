#pragma once

#include <exadevs/core/detail/network.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/value_type_of.hpp>
#include <exadevs/core/input_text.hpp>
#include <exadevs/core/time_traits.hpp>

#include <boost/iterator/transform_iterator.hpp>

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace exadevs {

namespace detail {

/// A port is one end of couplings in a component's handle, and a mailbox while the model runs.
class Port {
 public:
  const std::string& name() const { return terminal_.name; }

 protected:
  Port(std::string name, const ValueType& type, bool is_output, bool halts = false)
      : type_(&type), halts_(halts) {
    terminal_.name = std::move(name);
    terminal_.end.is_output = is_output;
  }

  Index number() const { return terminal_.end.port; }
  static Index address(std::size_t element) {
    if (element >= max_atomics) refuse("a message's address is negative or too large");
    return static_cast<Index>(element);
  }
  [[noreturn, gnu::noinline]] static void refuse(const char* cause) {
    throw std::out_of_range(cause);
  }

  Post* post_ = nullptr;

 private:
  friend struct PortAccess;

  Terminal terminal_;
  const ValueType* type_;
  bool halts_;
};

class InputPort : public Port {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }

 protected:
  InputPort(std::string name, const ValueType& type) : Port(std::move(name), type, false) {}
  InputPort(std::string name, const ValueType& type, InputParser parser)
      : Port(std::move(name), type, false),
        parser_(std::make_shared<const InputParser>(std::move(parser))) {}

  /// The bag is put in order only if the model looks inside it.
  const Link* const* links() const {
    if (links_ == nullptr && size_ != 0) links_ = post_->sorted_inbox(last_link_, size_);
    return links_;
  }

 private:
  friend struct PortAccess;

  mutable const Link* const* links_ = nullptr;
  Index last_link_ = 0;
  Index size_ = 0;
  /// Shared, as ports are copied often while a model is built.
  std::shared_ptr<const InputParser> parser_;
};

}  // namespace detail

/// An input port. In a transition it is the bag of messages that arrived, in order of sender.
template <class T>
class Input : public detail::InputPort {
  struct ValueOf {
    const T& operator()(const detail::Link* link) const {
      return *static_cast<const T*>(link->value);
    }
  };

 public:
  using value_type = T;

  Input() : Input("") {}
  explicit Input(std::string name) : InputPort(std::move(name), detail::message_type<T>) {}
  /// On the top model, `parse` reads the values of an input file.
  Input(std::string name, std::function<T(const InputText&)> parse)
      : InputPort(
            std::move(name), detail::message_type<T>,
            [parse = std::move(parse)](const InputText& input, const detail::ValueSink& take) {
              const T value = parse(input);
              take(&value);
            }) {}

  auto begin() const { return boost::make_transform_iterator(links(), ValueOf()); }
  auto end() const { return boost::make_transform_iterator(links() + size(), ValueOf()); }
  const T& front() const { return (*this)[0]; }
  const T& back() const { return (*this)[size() - 1]; }
  const T& operator[](std::size_t index) const {
    if (index >= size())
      throw std::out_of_range("read past the end of the bag on port '" + name() + "'");
    return ValueOf()(links()[index]);
  }
};

/// An output port.
template <class T, class TimeType = Time>
class Output : public detail::Port {
 public:
  using value_type = T;
  using time_type = TimeType;

  Output() : Output("") {}
  explicit Output(std::string name) : Output(std::move(name), false) {}

  [[gnu::always_inline]] void send(const T& value) {
    post_->send<T>(number(), detail::none, value);
  }
  [[gnu::always_inline]] void send(T&& value) {
    post_->send<T>(number(), detail::none, std::move(value));
  }
  /// Sends it as if every coupling from this port were `delay` longer.
  [[gnu::always_inline]] void send(T value, const TimeType& delay) {
    post_->send<T>(number(), detail::none, std::move(value), checked(delay));
  }

  /// An addressed coupling takes the message to this element only; other couplings carry it as
  /// usual.
  [[gnu::always_inline]] void send_to(std::size_t element, T value) {
    post_->send<T>(number(), address(element), std::move(value));
  }
  [[gnu::always_inline]] void send_to(std::size_t element, T value, const TimeType& delay) {
    post_->send<T>(number(), address(element), std::move(value), checked(delay));
  }

 protected:
  Output(std::string name, bool halts)
      : Port(std::move(name), detail::message_type<T>, true, halts) {}

 private:
  static const TimeType* checked(const TimeType& delay) {
    using Traits = TimeTraits<TimeType>;
    if (Traits::is_infinite(delay) || !Traits::is_valid_advance(delay))
      refuse("a message's delay must be finite and not negative");
    return Traits::is_zero(delay) ? nullptr : &delay;
  }
};

/// An output port that needs no coupling: sending a reason on it ends the run, on every rank,
/// once the current step is complete. Other ranks cannot run ahead of a model that has one.
class Halt : public Output<std::string> {
 public:
  Halt() : Halt("halt") {}
  explicit Halt(std::string name) : Output(std::move(name), true) {}
};

/// The Ports of a model that has none.
struct NoPorts {};

}  // namespace exadevs
