#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/detail/value_type.hpp>
#include <exadevs/core/state_fields.hpp>
#include <exadevs/time/time.hpp>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// What observers see. All of it is valid only during the call that shows it.
namespace exadevs {

/// A view of a state or a message of any type.
class ValueView {
 public:
  ValueView(const detail::ValueType& type, const void* value) : type_(&type), value_(value) {}

  /// The value, or null if it is not a T.
  template <class T>
  const T* get() const {
    return *type_->id == typeid(T) ? static_cast<const T*>(value_) : nullptr;
  }

  std::string text() const {
    std::string text;
    type_->print(text, value_);
    return text;
  }

  /// What its `show` function gives, if it has one.
  std::optional<StateFields> fields() const {
    if (type_->show == nullptr) return std::nullopt;
    StateFields fields;
    type_->show(fields, value_);
    return fields;
  }

  const detail::ValueType& type() const { return *type_; }
  const void* address() const { return value_; }

 private:
  const detail::ValueType* type_;
  const void* value_;
};

struct Message {
  std::string_view port;
  ValueView value;
  /// Its path is empty for an input of the top model.
  Identity sender;
};

/// One transition of one atomic model.
struct Transition {
  enum class Kind { internal, external, confluent };

  const Time& time;
  /// The step within the instant, from 0.
  std::int64_t step;
  Identity model;
  Kind kind;
  /// What it sent in this step, in the order sent.
  std::span<const Message> outputs;
  /// Its bags, ports in order of declaration.
  std::span<const Message> inputs;
  /// The resulting state.
  ValueView state;
};

/// A message that left by an output port of the top model.
struct TopOutput {
  const Time& time;
  std::int64_t step;
  /// The port's position among the top model's outputs.
  std::size_t port_number;
  Message message;
};

/// What a model gave to Context::note.
struct Note {
  const Time& time;
  std::int64_t step;
  Identity model;
  std::string_view bytes;
};

using NoteObserver = std::function<void(const Note&)>;

/// Within a step, transitions are shown in order of model, and outputs by port and then by sender.
using TransitionObserver = std::function<void(const Transition&)>;
using OutputObserver = std::function<void(const TopOutput&)>;

}  // namespace exadevs
