#pragma once

#include <exadevs/core/events.hpp>
#include <exadevs/core/input_text.hpp>
#include <exadevs/core/ports.hpp>

#include <functional>
#include <string_view>
#include <vector>

namespace exadevs {

/// Takes timed events for the top model's input ports, in any order. Those of one time and port
/// form a bag in the order given. What does not suit the model throws InputError.
class Inputs {
 public:
  using Feed = std::function<void(const Time&, detail::Index port, const ValueView&)>;

  Inputs(const detail::FlatModel& model, Feed feed) : model_(model), feed_(std::move(feed)) {}

  /// In order of declaration.
  std::vector<std::string> port_names() const;

  template <class T>
  void add(const Time& time, const Input<T>& port, const std::type_identity_t<T>& value) {
    add(time, port.name(), ValueView(detail::message_type<T>, &value));
  }
  void add(const Time& time, std::string_view port, const ValueView& value);
  /// Reads the value with the port's parser, and passes on whatever that throws.
  void add_text(const Time& time, std::string_view port, const InputText& value);

 private:
  const detail::FlatModel& model_;
  Feed feed_;
};

}  // namespace exadevs
