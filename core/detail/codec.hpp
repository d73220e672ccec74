#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/detail/shape.hpp>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include <algorithm>
#include <limits>
#include <sstream>
#include <vector>

// Turns states and messages into bytes and back. A type with a `serialize` function goes through
// a Boost archive; the common shapes skip it, as opening one costs more than a whole event.
namespace exadevs::detail {

inline constexpr unsigned archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

#if __has_builtin(__builtin_clear_padding)
template <class T>
inline constexpr bool has_stable_bytes = true;
template <class T>
void clear_padding(T* value) {
  __builtin_clear_padding(value);
}
#else
template <class T>
inline constexpr bool has_stable_bytes =
    std::is_empty_v<T> || std::has_unique_object_representations_v<T>;
template <class T>
void clear_padding(T* /*value*/) {}
#endif

/// The bytes of a number that carry its value: x86 pads an 80-bit long double.
template <class T>
inline constexpr std::size_t number_size =
    std::is_floating_point_v<T>&& std::numeric_limits<T>::digits == 64 ? 10 : sizeof(T);

template <class T>
struct Loadable {
  using type = T;
};
template <class Key, class Mapped>
struct Loadable<std::pair<const Key, Mapped>> {
  using type = std::pair<Key, Mapped>;
};
template <class Range>
using ElementOf = typename Loadable<std::ranges::range_value_t<Range>>::type;

template <class Range>
concept NumberRun = std::ranges::contiguous_range<Range> &&
    std::is_arithmetic_v<ElementOf<Range>> && number_size<ElementOf<Range>>
== sizeof(ElementOf<Range>);

template <class T, class... Enclosing>
constexpr bool serializable();

/// A part that loading has to create, not just overwrite.
template <class T, class... Enclosing>
constexpr bool creatable() {
  return std::is_default_constructible_v<T> && serializable<T, Enclosing...>();
}

template <class... Enclosing, template <class...> class List, class... Parts>
constexpr bool all_serializable(std::type_identity<List<Parts...>> /*parts*/) {
  return (serializable<std::remove_cvref_t<Parts>, Enclosing...>() && ...);
}

template <class... Enclosing, class... Parts>
constexpr bool all_creatable(std::type_identity<std::variant<Parts...>> /*parts*/) {
  return (creatable<Parts, Enclosing...>() && ...);
}

/// `Enclosing` ends the descent into a type that contains itself.
template <class T, class... Enclosing>
constexpr bool serializable() {
  constexpr Shape shape = shape_of<T>();
  if constexpr ((std::is_same_v<T, Enclosing> || ...)) {
    return true;
  } else if constexpr (shape == Shape::listed || shape == Shape::plain) {
    return all_serializable<T, Enclosing...>(
        std::type_identity<decltype(fields_of(std::declval<T>()))>());
  } else if constexpr (shape == Shape::tuple) {
    return all_serializable<Enclosing...>(std::type_identity<T>());
  } else if constexpr (shape == Shape::variant) {
    return all_creatable<Enclosing...>(std::type_identity<T>());
  } else if constexpr (shape == Shape::growable) {
    return creatable<ElementOf<T>, Enclosing...>();
  } else if constexpr (shape == Shape::array) {
    return serializable<ElementOf<T>, Enclosing...>();
  } else if constexpr (shape == Shape::adapter || shape == Shape::optional) {
    return creatable<typename T::value_type, Enclosing...>();
  } else if constexpr (shape == Shape::owner) {
    return creatable<std::remove_const_t<typename T::element_type>, Enclosing...>();
  } else if constexpr (shape == Shape::bytes) {
    return has_stable_bytes<T>;
  } else {
    return shape != Shape::opaque;
  }
}

void encode_wide_time(Writer& out, const Time& time);
/// For a writer that is canonical or packed.
void encode_reduced_time(Writer& out, const Time& time);
Time decode_packed_time(Reader& in);
Time decode_wide_time(Reader& in, std::int64_t scale);

inline void encode_time(Writer& out, const Time& time) {
  if (TimeAccess::scale(time) < 0) [[unlikely]] {
    return encode_wide_time(out, time);
  }
  out.put(std::array<std::int64_t, 2>{TimeAccess::scale(time), TimeAccess::ticks(time)});
}

inline Time decode_time(Reader& in) {
  const auto scale = in.get<std::int64_t>();
  if (scale < 0) [[unlikely]] {
    return decode_wide_time(in, scale);
  }
  const auto ticks = in.get<std::int64_t>();
  return scale == 0 ? Time::infinity() : TimeAccess::scaled(ticks, scale);
}

template <class T>
void encode(Writer& out, const T& value);

template <class Range>
concept Hashed = requires(Range& range) {
  range.rehash(range.bucket_count());
};

/// A hash container's order comes from its history. Its canonical form is sorted instead.
template <class Range>
void encode_sorted(Writer& out, const Range& range) {
  std::vector<std::string> elements;
  for (const auto& element : range) {
    Writer one(true);
    encode(one, element);
    elements.emplace_back(one.view());
  }
  std::sort(elements.begin(), elements.end());
  for (const std::string& element : elements) out.write(element.data(), element.size());
}

template <class Range>
void encode_elements(Writer& out, const Range& range) {
  if constexpr (NumberRun<Range>) {
    out.write(std::ranges::data(range), std::ranges::size(range) * sizeof(ElementOf<Range>));
  } else {
    if constexpr (Hashed<Range>) {
      out.put<std::uint64_t>(out.canonical() ? 0 : range.bucket_count());
      if (out.canonical()) return encode_sorted(out, range);
    }
    for (const auto& element : range) encode<std::ranges::range_value_t<Range>>(out, element);
  }
}

template <class T>
void encode(Writer& out, const T& value) {
  constexpr Shape shape = shape_of<T>();
  const auto encode_part = [&out](const auto& part) { encode(out, part); };
  if constexpr (shape == Shape::number) {
    out.write(&value, number_size<T>);
  } else if constexpr (shape == Shape::time) {
    if (out.canonical() || out.packing() != 0) return encode_reduced_time(out, value);
    encode_time(out, value);
  } else if constexpr (is_instance<T, Scaled>) {
    out.canonical() ? encode_reduced_time(out, value.to_time()) : out.put(value);
  } else if constexpr (shape == Shape::listed || shape == Shape::plain) {
    for_each_element(fields_of(value), encode_part);
  } else if constexpr (shape == Shape::tuple) {
    for_each_element(value, encode_part);
  } else if constexpr (shape == Shape::growable) {
    out.put_size(std::ranges::size(value));
    encode_elements(out, value);
  } else if constexpr (shape == Shape::array) {
    encode_elements(out, value);
  } else if constexpr (shape == Shape::adapter) {
    encode_part(container_of(value));
  } else if constexpr (shape == Shape::optional || shape == Shape::owner) {
    out.put(static_cast<bool>(value));
    if (value) encode_part(*value);
  } else if constexpr (shape == Shape::variant) {
    out.put(static_cast<std::uint8_t>(value.index()));
    std::visit(encode_part, value);
  } else if constexpr (shape == Shape::boost) {
    std::stringbuf bytes;
    boost::archive::binary_oarchive(bytes, archive_flags) << value;
    out.put_text(bytes.str());
  } else if constexpr (!std::is_empty_v<T>) {
    static_assert(shape == Shape::bytes);
    T copy = value;
    clear_padding(&copy);
    out.put(copy);
  }
}

template <class T>
void decode(Reader& in, T& value);

template <class T>
T decoded(Reader& in) {
  T value{};
  decode(in, value);
  return value;
}

template <std::size_t Index = 0, class Variant>
void decode_alternative(Reader& in, Variant& value, std::size_t index) {
  if constexpr (Index == std::variant_size_v<Variant>) {
    throw std::runtime_error("serialised data names no alternative of a variant");
  } else if (index == Index) {
    decode(in, value.template emplace<Index>());
  } else {
    decode_alternative<Index + 1>(in, value, index);
  }
}

/// Restores the order of iteration, which a model can see: with the same number of buckets, each
/// insertion goes before the last.
template <class Range>
void decode_hashed(Reader& in, Range& range, std::uint64_t size) {
  const auto buckets = in.get<std::uint64_t>();
  if (buckets != range.bucket_count()) range.rehash(buckets);
  std::vector<ElementOf<Range>> elements;
  for (std::uint64_t i = 0; i < size; ++i) elements.push_back(decoded<ElementOf<Range>>(in));
  for (auto at = elements.rbegin(); at != elements.rend(); ++at) range.insert(std::move(*at));
}

template <class Range>
void decode_growable(Reader& in, Range& range) {
  const auto size = in.get_size();
  range.clear();
  if constexpr (NumberRun<Range> && requires { range.resize(size); }) {
    const std::string_view bytes = in.take(size * sizeof(ElementOf<Range>));
    range.resize(size);
    if (size != 0) std::memcpy(std::ranges::data(range), bytes.data(), bytes.size());
  } else if constexpr (Hashed<Range>) {
    decode_hashed(in, range, size);
  } else {
    for (std::uint64_t i = 0; i < size; ++i)
      range.insert(range.end(), decoded<ElementOf<Range>>(in));
  }
}

/// Overwrites `value`; what a class leaves out of fields() or `serialize` stays as it is.
template <class T>
void decode(Reader& in, T& value) {
  constexpr Shape shape = shape_of<T>();
  const auto decode_part = [&in]<class Part>(const Part& part) {
    decode(in, const_cast<Part&>(part));
  };
  if constexpr (shape == Shape::number) {
    in.read(&value, number_size<T>);
  } else if constexpr (shape == Shape::time) {
    value = in.packing() == 0 ? decode_time(in) : decode_packed_time(in);
  } else if constexpr (shape == Shape::listed || shape == Shape::plain) {
    for_each_element(fields_of(value), decode_part);
  } else if constexpr (shape == Shape::tuple) {
    for_each_element(value, decode_part);
  } else if constexpr (shape == Shape::growable) {
    decode_growable(in, value);
  } else if constexpr (shape == Shape::array) {
    for (auto& element : value) decode(in, element);
  } else if constexpr (shape == Shape::adapter) {
    decode_part(container_of(value));
  } else if constexpr (shape == Shape::optional) {
    value.reset();
    if (in.get<bool>()) decode(in, value.emplace());
  } else if constexpr (shape == Shape::owner) {
    value = in.get<bool>() ? std::make_unique<std::remove_const_t<typename T::element_type>>()
                           : nullptr;
    if (value) decode_part(*value);
  } else if constexpr (shape == Shape::variant) {
    decode_alternative(in, value, in.get<std::uint8_t>());
  } else if constexpr (shape == Shape::boost) {
    std::stringbuf bytes{std::string(in.get_text())};
    boost::archive::binary_iarchive(bytes, archive_flags) >> value;
  } else if constexpr (!std::is_empty_v<T>) {
    in.read(static_cast<void*>(&value), sizeof value);
  }
}

}  // namespace exadevs::detail
