#pragma once

#include <cadmium/detail/support.hpp>

#include <new>
#include <string_view>

// Serialises messages and states for other ranks. The kernel's codec would take C++20 and Boost
// into every model, and does not look for pointers in a class with a constructor.
namespace exadevs::compat {

/// Throws if the bytes hold an address, which the test of their type can miss in an array.
void refuse_addresses(const void* value, std::size_t size, const std::type_info& type);

template <std::size_t Size>
struct RawBytes {
  unsigned char bytes[Size];
};

// A bit cast is a constant expression only for a type without pointers, references and unions.
#if defined(__clang__)
template <class T, bool = (static_cast<void>(__builtin_bit_cast(T, RawBytes<sizeof(T)>{})), true)>
bool casts_as_constant(int /*preferred*/) {
  return true;
}
#elif __GNUC__ >= 11
/// GCC evaluates a class with an ordinary constructor only as the initial value of a static.
template <class T>
bool casts_as_constant(int /*preferred*/) {
  static bool was_run = false;
  [[maybe_unused]] static const T probe = __builtin_bit_cast(
      T, __builtin_is_constant_evaluated() || (was_run = true) ? RawBytes<sizeof(T)>{}
                                                               : RawBytes<sizeof(T)>{});
  return !was_run;
}
#endif
template <class T>
bool casts_as_constant(long /*fallback*/) {
  return false;
}

template <class T, class = void>
inline constexpr bool lists_fields = false;
template <class Tuple>
inline constexpr bool is_tie = false;
template <class... Fields>
inline constexpr bool is_tie<std::tuple<Fields&...>> = (!std::is_const_v<Fields> && ...);
template <class T>
inline constexpr bool
    lists_fields<T, std::enable_if_t<is_tie<decltype(std::declval<T&>().fields())>>> =
        std::is_default_constructible_v<T>;

template <class T>
inline constexpr bool is_raw = std::is_trivially_copyable_v<T>&& std::is_move_constructible_v<T> &&
                               !std::is_const_v<T> && !lists_fields<T>;

/// `exists` says whether `put` and `take` compile, and `is_portable` whether they may be used.
template <class T, class = void>
struct Bytes {
  static constexpr bool exists = false;
};

template <class T>
bool is_portable() {
  if constexpr (Bytes<T>::exists) {
    return Bytes<T>::is_portable();
  } else {
    return false;
  }
}

template <class T>
void put_bytes(std::string& out, const T& value) {
  if constexpr (Bytes<T>::exists) Bytes<T>::put(out, value);
}

/// Works also for a type that cannot be assigned.
template <class T>
void take_bytes(std::string_view& in, T& value) {
  if constexpr (Bytes<T>::exists) {
    T taken = Bytes<T>::take(in);
    value.~T();
    ::new (static_cast<void*>(std::addressof(value))) T(std::move(taken));
  }
}

template <class T>
struct Bytes<T, std::enable_if_t<is_raw<T>>> {
  static constexpr bool exists = true;
  static constexpr bool has_room_for_pointer =
      sizeof(T) >= sizeof(void*) && !std::is_arithmetic_v<T> && !std::is_enum_v<T>;
  /// Larger types would slow the compiler.
  static constexpr std::size_t max_probed = 4096;

  static bool is_portable() {
    if constexpr (!has_room_for_pointer) {
      return true;
    } else if constexpr (std::is_class_v<T> && sizeof(T) <= max_probed) {
      return casts_as_constant<T>(0);
    } else {
      return false;
    }
  }

  static void put(std::string& out, const T& value) {
    alignas(T) char copy[sizeof(T)];
    std::memcpy(copy, static_cast<const void*>(std::addressof(value)), sizeof(T));
#if !defined(__clang__) && __GNUC__ >= 11
    if constexpr (has_room_for_pointer && alignof(T) >= alignof(void*) && sizeof(T) <= max_probed) {
      __builtin_clear_padding(reinterpret_cast<T*>(copy));
      refuse_addresses(copy, sizeof(T), typeid(T));
    }
#endif
    out.append(copy, sizeof(T));
  }

  static T take(std::string_view& in) {
    alignas(T) char copy[sizeof(T)];
    in.remove_prefix(in.copy(copy, sizeof(T)));
    return std::move(*std::launder(reinterpret_cast<T*>(copy)));
  }
};

template <class Sequence>
struct SequenceBytes {
  using Element = typename Sequence::value_type;
  static constexpr bool exists = Bytes<Element>::exists;

  static bool is_portable() { return Bytes<Element>::is_portable(); }
  static void put(std::string& out, const Sequence& elements) {
    put_bytes(out, elements.size());
    for (const auto& element : elements) put_bytes<Element>(out, element);
  }
  static Sequence take(std::string_view& in) {
    Sequence elements;
    for (auto left = Bytes<std::size_t>::take(in); left > 0; --left)
      elements.push_back(Bytes<Element>::take(in));
    return elements;
  }
};

template <>
struct Bytes<std::string> : SequenceBytes<std::string> {};
template <class T>
struct Bytes<std::vector<T>> : SequenceBytes<std::vector<T>> {};

template <class T, class Tie>
struct FieldBytes;
template <class T, class... Fields>
struct FieldBytes<T, std::tuple<Fields&...>> {
  static constexpr bool exists = (Bytes<Fields>::exists && ...);

  static bool is_portable() { return (Bytes<Fields>::is_portable() && ...); }
  static void put(std::string& out, const T& value) {
    std::apply([&](const Fields&... fields) { (put_bytes(out, fields), ...); },
               const_cast<T&>(value).fields());
  }
  static T take(std::string_view& in) {
    T value;
    std::apply([&](Fields&... fields) { (take_bytes(in, fields), ...); }, value.fields());
    return value;
  }
};

template <class T>
struct Bytes<T, std::enable_if_t<lists_fields<T>>>
    : FieldBytes<T, decltype(std::declval<T&>().fields())> {};

/// A shared value that nobody changes, or null. Other shared pointers are not portable.
template <class T>
void put_shared(std::string& out, const std::shared_ptr<const T>& value) {
  put_bytes(out, value != nullptr);
  if (value != nullptr) put_bytes(out, *value);
}

template <class T>
std::shared_ptr<const T> take_shared(std::string_view& in) {
  if constexpr (Bytes<T>::exists) {
    if (Bytes<bool>::take(in)) return std::make_shared<const T>(Bytes<T>::take(in));
  }
  return nullptr;
}

}  // namespace exadevs::compat
