#pragma once

#include <exadevs/core/detail/shape.hpp>
#include <exadevs/core/state_fields.hpp>

#include <array>
#include <charconv>
#include <sstream>
#include <string>
#include <typeinfo>

namespace exadevs::detail {

/// The type's name as it is written in source code.
std::string type_name(const std::type_info& type);

namespace exactly {
// Outranks any overload that needs a conversion, such as from a small enum to a character.
template <class Stream, class T>
void operator<<(Stream&&, const T&) = delete;

template <class T>
concept Streamable = requires(std::ostream& stream, const T& value) {
  operator<<(stream, value);
};
}  // namespace exactly

template <class T>
concept Streamable = (!std::is_enum_v<T> || exactly::Streamable<T>)&&requires(std::ostream& stream,
                                                                              const T& value) {
  operator<<(stream, value);
};

template <class T>
concept Shows = requires(T& value, StateFields& fields) {
  value.show(fields);
};

/// Appends text that is the same on every rank: never an address, never the locale's digits.
template <class T>
void print(std::string& out, const T& value) {
  constexpr Shape shape = shape_of<T>();
  [[maybe_unused]] auto each = [&out, first = true](const auto& part) mutable {
    if (!std::exchange(first, false)) out += ", ";
    print(out, part);
  };
  if constexpr (std::is_same_v<T, bool>) {
    out += value ? "true" : "false";
  } else if constexpr (std::is_same_v<T, char> || std::is_same_v<T, std::string>) {
    out += value;
  } else if constexpr (std::is_arithmetic_v<T>) {
    std::array<char, 64> digits{};
    out.append(digits.data(),
               std::to_chars(digits.data(), digits.data() + digits.size(), +value).ptr);
  } else if constexpr (is_safe_float<T>) {
    print(out, value.value());
  } else if constexpr (Shows<const T>) {
    StateFields fields;
    value.show(fields);
    out += fields.text();
  } else if constexpr (shape == Shape::time) {
    out += value.to_string();
  } else if constexpr (shape == Shape::optional || shape == Shape::owner) {
    if (value) return print(out, *value);
    out += "none";
  } else if constexpr (shape != Shape::array && !Owner<T> && !std::is_pointer_v<T> &&
                       Streamable<T>) {
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    stream << value;
    out += stream.str();
  } else if constexpr (std::is_enum_v<T>) {
    print(out, +static_cast<std::underlying_type_t<T>>(value));
  } else if constexpr (shape == Shape::growable || shape == Shape::array) {
    out += '[';
    for (const std::ranges::range_value_t<T>& element : value) each(element);
    out += ']';
  } else if constexpr (shape == Shape::adapter) {
    print(out, container_of(value));
  } else if constexpr (shape == Shape::variant) {
    std::visit(each, value);
  } else if constexpr (shape == Shape::tuple) {
    out += '{';
    for_each_element(value, each);
    out += '}';
  } else if constexpr (shape == Shape::listed || shape == Shape::plain) {
    print(out, fields_of(value));
  } else {
    out += '<' + type_name(typeid(T)) + '>';
  }
}

}  // namespace exadevs::detail
