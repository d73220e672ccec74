#pragma once

#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/parse.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/detail/value_type.hpp>

#include <new>

namespace exadevs::detail {

template <class T>
constexpr ValueType describe_value() {
  ValueType type{.id = &typeid(T), .size = sizeof(T), .alignment = alignof(T)};
  type.print = [](std::string& out, const void* value) {
    print(out, *static_cast<const T*>(value));
  };
  if constexpr (Shows<const T>) {
    type.show = [](StateFields& fields, const void* value) {
      static_cast<const T*>(value)->show(fields);
    };
  } else {
    static_assert(!Shows<T>, "declare it as: void show(StateFields&) const");
  }
  if constexpr (serializable<T>()) {
    type.encode = [](Writer& out, const void* value) {
      encode(out, *static_cast<const T*>(value));
    };
  }
  return type;
}

template <class T>
constexpr ValueType describe_message() {
  static_assert(std::is_copy_constructible_v<T>, "a message must be copyable");
  ValueType type = describe_value<T>();
  type.copy = [](void* raw, const void* value) { new (raw) T(*static_cast<const T*>(value)); };
  type.move = [](void* raw, void* value) { new (raw) T(std::move(*static_cast<T*>(value))); };
  if constexpr (creatable<T>()) {
    type.decode = [](void* raw, Reader& in) { new (raw) T(decoded<T>(in)); };
  } else if constexpr (serializable<T>() && std::is_trivially_copyable_v<T>) {
    type.decode = [](void* raw, Reader& in) { decode(in, *static_cast<T*>(raw)); };
  }
  if constexpr (Parsable<T>) {
    type.parse = [](const InputText& input, const ValueSink& take) {
      const T value = parse<T>(input);
      take(&value);
    };
  }
  if constexpr (!std::is_trivially_destructible_v<T>) {
    type.destroy = [](void* value) { static_cast<T*>(value)->~T(); };
  }
  return type;
}

template <class T>
inline constexpr ValueType state_type = describe_value<T>();

template <class T>
inline constexpr ValueType message_type = describe_message<T>();

}  // namespace exadevs::detail
