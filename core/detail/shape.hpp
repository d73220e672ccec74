#pragma once

#include <exadevs/core/detail/reflect.hpp>
#include <exadevs/time/detail/forward.hpp>
#include <exadevs/time/time.hpp>

#include <boost/archive/binary_oarchive.hpp>

#include <memory>
#include <optional>
#include <queue>
#include <ranges>
#include <stack>
#include <string>
#include <variant>

// Sorts every type into the one shape by which it is serialised and printed.
namespace exadevs::detail {

namespace probe {
// As general as Boost's default, so that a call is ambiguous unless a better overload exists.
template <class Archive, class T>
void serialize(Archive&, T&, unsigned);

template <class T>
concept FreeSerialize = requires(boost::archive::binary_oarchive& archive, T& value,
                                 boost::serialization::version_type version) {
  serialize(archive, value, version);
};
}  // namespace probe

EXADEVS_DECLARES(DeclaresSerialize, serialize);

template <class T>
concept BoostSerializable = DeclaresSerialize<T> || probe::FreeSerialize<T> ||
    requires(boost::archive::binary_oarchive& archive, T& value) {
  value.serialize(archive, 0U);
};

template <class T>
concept Growable = std::ranges::sized_range<T> &&
    requires(T& range, std::ranges::range_value_t<T> element) {
  range.clear();
  range.insert(range.end(), std::move(element));
};

template <class T>
concept TupleLike = requires {
  std::tuple_size<T>::value;
};

template <class T>
concept Owner = is_instance<T, std::shared_ptr> || is_instance<T, std::unique_ptr>;

/// Owns one value whose type is known in full.
template <class T>
concept ValueOwner = Owner<T> && requires(T& owner) {
  sizeof(*owner);
} && !std::is_polymorphic_v<typename T::element_type>;

enum class Shape {
  number,  // arithmetic types and enums
  time,
  listed,    // a class with fields()
  growable,  // strings and standard containers
  adapter,   // queues and stacks
  array,
  tuple,
  optional,
  owner,  // smart pointers, taken by the value they own
  variant,
  boost,  // has a Boost.Serialization `serialize`
  plain,  // a plain struct
  bytes,  // any other trivially copyable class
  opaque,
};

// NOLINTBEGIN(bugprone-branch-clone): the order of the tests matters.
template <class T>
constexpr Shape shape_of() {
  if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T>) {
    return Shape::number;
  } else if constexpr (std::is_same_v<T, Time>) {
    return Shape::time;
  } else if constexpr (is_instance<T, Scaled>) {
    return Shape::bytes;
  } else if constexpr (std::is_array_v<T>) {
    return Shape::array;
  } else if constexpr (!std::is_class_v<T> || std::ranges::borrowed_range<T> ||
                       is_instance<T, std::reference_wrapper>) {
    return Shape::opaque;  // An address means nothing on another rank.
  } else if constexpr (ListsFields<T>) {
    return Shape::listed;
  } else if constexpr (DeclaresSerialize<T>) {
    return Shape::boost;
  } else if constexpr (Growable<T>) {
    return Shape::growable;
  } else if constexpr (is_instance<T, std::queue> || is_instance<T, std::stack> ||
                       is_instance<T, std::priority_queue>) {
    return Shape::adapter;
  } else if constexpr (TupleLike<T>) {
    return std::ranges::range<T> ? Shape::array : Shape::tuple;
  } else if constexpr (is_instance<T, std::optional>) {
    return Shape::optional;
  } else if constexpr (is_instance<T, std::variant>) {
    return Shape::variant;
  } else if constexpr (ValueOwner<T>) {
    return Shape::owner;
  } else if constexpr (BoostSerializable<T>) {
    return Shape::boost;
  } else if constexpr (PlainStruct<T>) {
    return Shape::plain;
  } else {
    // A class that cannot be assigned may well hold a reference.
    return std::is_trivially_copyable_v<T> && std::is_copy_assignable_v<T> ? Shape::bytes
                                                                           : Shape::opaque;
  }
}

// NOLINTEND(bugprone-branch-clone)

/// The container inside a queue or a stack.
template <class T>
auto& container_of(const T& adapter) {
  struct Opener : T {
    static auto member() { return &Opener::c; }
  };
  return const_cast<T&>(adapter).*Opener::member();
}

}  // namespace exadevs::detail
