#pragma once

#include <exadevs/core/input_text.hpp>
#include <exadevs/time/time.hpp>

#include <cstdint>
#include <limits>
#include <sstream>
#include <type_traits>
#include <typeinfo>

// How input files spell the messages of a port that has no parser of its own.
namespace exadevs::detail {

// All throw InputError.
std::int64_t parse_signed(const InputText& input, std::int64_t least, std::int64_t most);
std::uint64_t parse_unsigned(const InputText& input, std::uint64_t most);
template <class Real>
Real parse_real(const InputText& input);
bool parse_bool(const InputText& input);
char parse_char(const InputText& input);
void require_no_value(const InputText& input);
void require_all_read(std::istream& stream, const std::type_info& type);

template <class T>
concept Extractable = requires(std::istream& stream, T& value) {
  operator>>(stream, value);
};

template <class T>
concept Parsable =
    !std::is_pointer_v<T> && std::is_default_constructible_v<T> &&
    (std::is_arithmetic_v<T> || std::is_same_v<T, Time> || std::is_empty_v<T> || Extractable<T>);

template <Parsable T>
T parse(const InputText& input) {
  using Limits = std::numeric_limits<T>;
  if constexpr (std::is_same_v<T, bool>) {
    return parse_bool(input);
  } else if constexpr (std::is_same_v<T, char>) {
    return parse_char(input);
  } else if constexpr (std::is_floating_point_v<T>) {
    return parse_real<T>(input);
  } else if constexpr (std::is_signed_v<T>) {
    return static_cast<T>(parse_signed(input, Limits::min(), Limits::max()));
  } else if constexpr (std::is_unsigned_v<T>) {
    return static_cast<T>(parse_unsigned(input, Limits::max()));
  } else if constexpr (std::is_same_v<T, Time>) {
    return input.uncertain ? input.uncertain(Numbers::exact) : Time::parse(input.number());
  } else if constexpr (std::is_same_v<T, std::string>) {
    return input.text;
  } else if constexpr (Extractable<T>) {
    T value = T();
    std::istringstream stream(input.text);
    stream >> value;
    require_all_read(stream, typeid(T));
    return value;
  } else {
    require_no_value(input);
    return T();
  }
}

}  // namespace exadevs::detail
