#pragma once

#include <boost/preprocessor/repetition/enum.hpp>
#include <boost/preprocessor/repetition/enum_params.hpp>
#include <boost/preprocessor/repetition/repeat.hpp>
#include <boost/preprocessor/repetition/repeat_from_to.hpp>

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

// Lists the fields of a plain struct, so that states, messages and ports need no registration.
namespace exadevs::detail {

inline constexpr std::size_t max_fields = 32;

struct AnyField {
  template <class U>
  operator U() const;
};

template <class T>
struct AnyBaseOf {
  template <class U>
  requires(std::is_base_of_v<U, T> && !std::is_same_v<U, T>) operator U() const;
};

/// What can be asked of an aggregate if it has exactly N fields. Empty braces count an array
/// as one field; AnyField serves the fields that have no default constructor. `tie` returns void if
/// a field is a reference, and does not compile for a bit-field: such a struct needs `serialize`.
template <std::size_t N>
struct Fields;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names, not expressions.
#define EXADEVS_BRACES(z, n, unused) \
  {}
#define EXADEVS_ANY(z, n, unused) AnyField()
#define EXADEVS_IS_OBJECT(z, n, unused) &&!std::is_reference_v<decltype(field##n)>
#define EXADEVS_FIELDS(z, n, unused)                                             \
  template <>                                                                    \
  struct Fields<n> {                                                             \
    template <class T>                                                           \
    static constexpr bool fit() {                                                \
      if constexpr (requires { T{BOOST_PP_ENUM_##z(n, EXADEVS_BRACES, ~)}; }) {  \
        return !requires { T{BOOST_PP_ENUM_##z(n, EXADEVS_BRACES, ~), {}}; }     \
        &&!requires { T{BOOST_PP_ENUM_##z(n, EXADEVS_BRACES, ~), AnyField()}; }; \
      } else {                                                                   \
        return requires { T{BOOST_PP_ENUM_##z(n, EXADEVS_ANY, ~)}; }             \
        &&!requires { T{BOOST_PP_ENUM_##z(n, EXADEVS_ANY, ~), AnyField()}; };    \
      }                                                                          \
    }                                                                            \
    template <class T>                                                           \
    static auto tie(T& whole) {                                                  \
      auto& [BOOST_PP_ENUM_PARAMS_Z(z, n, field)] = whole;                       \
      if constexpr (true BOOST_PP_REPEAT_##z(n, EXADEVS_IS_OBJECT, ~))           \
        return std::tie(BOOST_PP_ENUM_PARAMS_Z(z, n, field));                    \
    }                                                                            \
  };
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wmissing-braces"
BOOST_PP_REPEAT_FROM_TO(1, 33, EXADEVS_FIELDS, ~)

template <class T>
concept HasBase = requires {
  T{AnyBaseOf<T>()};
}
&&!requires { T{AnyBaseOf<void>()}; };
#pragma GCC diagnostic pop
#undef EXADEVS_FIELDS
#undef EXADEVS_IS_OBJECT
#undef EXADEVS_ANY
#undef EXADEVS_BRACES

/// The number of fields, or 0 where they cannot be listed.
template <class T, std::size_t N = 1>
constexpr std::size_t field_count() {
  if constexpr (N > max_fields) {
    return 0;
  } else if constexpr (Fields<N>::template fit<T>()) {
    return N;
  } else {
    return field_count<T, N + 1>();
  }
}

/// A class that lists its own state: `auto fields() { return std::tie(a, b); }`.
template <class T>
concept ListsFields = requires(T& value) {
  std::tuple_size<decltype(value.fields())>::value;
};

template <class T>
concept PlainStruct = std::is_class_v<T> && std::is_aggregate_v<T> &&
    (std::is_empty_v<T> ||
     (!HasBase<T> && field_count<T>() > 0 &&
      !std::is_void_v<decltype(Fields<field_count<T>()>::tie(std::declval<T&>()))>));

template <class Tuple>
inline constexpr bool holds_references = true;
template <class... Elements>
inline constexpr bool holds_references<std::tuple<Elements...>> =
    (std::is_lvalue_reference_v<Elements> && ...);

/// A tuple of references to the fields. It is mutable so that one listing serves saving and
/// loading.
template <class T>
auto fields_of(const T& value) {
  T& whole = const_cast<T&>(value);
  if constexpr (ListsFields<T>) {
    static_assert(holds_references<decltype(whole.fields())>,
                  "fields() must return references, as std::tie does, or nothing could be loaded");
    return whole.fields();
  } else if constexpr (std::is_empty_v<T>) {
    return std::tuple<>();
  } else {
    return Fields<field_count<T>()>::tie(whole);
  }
}

template <class Tuple, class Visit>
void for_each_element(Tuple&& tuple, Visit&& visit) {
  std::apply([&](auto&&... element) { (visit(element), ...); }, tuple);
}

template <class T, template <class...> class Template>
inline constexpr bool is_instance = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_instance<Template<Arguments...>, Template> = true;

}  // namespace exadevs::detail

/// Defines the concept `Concept<T>`: T has a member of this name, of any signature or access.
/// The name is ambiguous in a class that inherits it twice. A final class cannot be probed in that
/// way, and shows only a public member that is not overloaded.
#define EXADEVS_DECLARES(Concept, name)         \
  struct Concept##Decoy {                       \
    int name;                                   \
  };                                            \
  template <class T>                            \
  struct Concept##Probe : T, Concept##Decoy {}; \
  template <class T>                            \
  concept Concept = std::is_class_v<T> &&       \
      (requires { &T::name; } || (!std::is_final_v<T> && !requires { &Concept##Probe<T>::name; }))
// NOLINTEND(bugprone-macro-parentheses)
