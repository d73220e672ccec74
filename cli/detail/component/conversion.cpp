#include <exadevs/cli/detail/component/conversion.hpp>
#include <exadevs/core/input_text.hpp>

#include <cxxabi.h>
#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <utility>

namespace exadevs::detail::component {

using ddml::Site;
using ddml::Value;

/// A C++ type that files have a kind of value for.
struct KnownType {
  const std::type_info& id;
  const char* takes;
  const char* gives;
  Value (*value_of)(const void* message);
  void (*make)(void* message, const Value& value, const Site& site);
};

namespace {

template <class T>
Value known_value(const void* message) {
  const T& known = *static_cast<const T*>(message);
  if constexpr (std::is_floating_point_v<T>) {
    return Value(static_cast<double>(known));
  } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return Value(std::in_range<std::int64_t>(known) ? Time(static_cast<std::int64_t>(known))
                                                    : Time::parse(std::to_string(known)));
  } else {
    return Value(known);
  }
}

template <class Integer>
Integer known_integer(const Value& value, const Site& site) {
  using Limits = std::numeric_limits<Integer>;
  if (const Time* exact = value.exact()) {
    const std::optional<std::int64_t> whole = exact->to_integer();
    if (whole && std::in_range<Integer>(*whole)) return static_cast<Integer>(*whole);
    const Integer most = Limits::max();
    if (!whole && exact->is_integer() && *exact > Time() &&
        *exact <= *known_value<Integer>(&most).exact())
      return static_cast<Integer>(std::stoull(exact->to_string()));
  }
  if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
  site.refuse(fmt::format("an integer from {} to {}", std::to_string(Limits::min()),
                          std::to_string(Limits::max())),
              value);
}

template <class T>
void make_known(void* message, const Value& value, const Site& site) {
  if constexpr (std::is_same_v<T, Time>) {
    new (message) T(value.exact() != nullptr ? *value.exact() : site.as<Time>(value));
  } else if constexpr (std::is_floating_point_v<T>) {
    if (std::isinf(*new (message) T(static_cast<T>(site.as<double>(value)))) &&
        (value.exact() == nullptr || !value.exact()->is_infinite()))
      site.refuse("a smaller number", value);
  } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    new (message) T(known_integer<T>(value, site));
  } else {
    new (message) T(site.as<T>(value));
  }
}

template <class T>
KnownType known(const char* takes = "integer", const char* gives = "integer") {
  return {typeid(T), takes, gives, known_value<T>, make_known<T>};
}

const KnownType* find_known(const std::type_info& id) {
  static const KnownType all[] = {known<bool>("any", "boolean"),
                                  known<std::string>("any", "text"),
                                  known<Time>("real", "number"),
                                  known<float>("real", "real"),
                                  known<double>("real", "real"),
                                  known<long double>("real", "real"),
                                  known<signed char>(),
                                  known<unsigned char>(),
                                  known<short>(),
                                  known<unsigned short>(),
                                  known<int>(),
                                  known<unsigned>(),
                                  known<long>(),
                                  known<unsigned long>(),
                                  known<long long>(),
                                  known<unsigned long long>()};
  for (const KnownType& one : all) {
    if (one.id == id) return &one;
  }
  return nullptr;
}

// Any other message is its text to a file. Behind that text it keeps its type's name and its bytes,
// in the list that a text has no use for. So it reaches another C++ port whole, by any way.

constexpr std::int64_t enclosed_scale = 1;

ddml::List& enclosure_of(const Value& text) {
  return std::get<4>(const_cast<Value&>(text).fields())->list;
}

/// Such as 3Job, which is the same with every compiler.
std::string_view linker_name(const ValueType& type) { return type.id->name(); }

std::string printed(const ValueType& type, const void* message) {
  std::string text;
  type.print(text, message);
  return text;
}

bool is_whole_number(const std::string& text) {
  const std::size_t first = text.starts_with('-') ? 1 : 0;
  return text.size() > first && text.find_first_not_of("0123456789", first) == std::string::npos;
}

}  // namespace

Conversion::Conversion(PortInfo port, Site site)
    : port_(std::move(port)),
      site_(std::move(site)),
      known_(find_known(*type().id)),
      is_enum_(dynamic_cast<const abi::__enum_type_info*>(type().id) != nullptr) {
  if (known_ != nullptr || type().size != 1 || type().parse == nullptr) return;
  try {
    type().parse({},
                 [this](const void* message) { is_signal_ = printed(type(), message) == "{}"; });
  } catch (const std::exception&) {
    is_signal_ = false;
  }
}

std::string Conversion::domain(bool is_output) const {
  if (!is_output && port_.parser) return "any";
  if (known_ != nullptr) return is_output ? known_->gives : known_->takes;
  return is_enum_ || (!is_output && type().parse != nullptr) ? "any" : "text";
}

Value Conversion::value_of(const void* message) const {
  try {
    if (known_ != nullptr) return known_->value_of(message);
    std::string text = printed(type(), message);
    if (is_enum_ && is_whole_number(text)) return Value(Time::parse(text));
    Value value(std::move(text));
    if (type().encode == nullptr || type().decode == nullptr) return value;
    Writer bytes = Writer::packed(enclosed_scale);
    type().encode(bytes, message);
    enclosure_of(value).push_back(Value(std::string(linker_name(type()))));
    enclosure_of(value).push_back(Value(std::string(bytes.view())));
    return value;
  } catch (const ddml::ValueError& error) {
    throw ddml::Fault(site_.where,
                      fmt::format("{} sends {}, which a model file cannot hold: {}", site_.title,
                                  ddml::quote(printed(type(), message)), error.what()));
  }
}

void Conversion::make(void* message, const Value& value) const {
  if (value.text() != nullptr && type().decode != nullptr) {
    const ddml::List& enclosed = enclosure_of(value);
    if (enclosed.size() != 0 && *enclosed[0].text() == linker_name(type())) {
      Reader bytes(*enclosed[1].text(), enclosed_scale);
      return type().decode(message, bytes);
    }
  }
  // A parser of the port's own reads texts; numbers need none if the type is one.
  const bool is_for_parser = port_.parser && (known_ == nullptr || value.text() != nullptr);
  if (is_for_parser) return parse(message, value);
  if (known_ != nullptr) return known_->make(message, value, site_);
  if (is_enum_ && (type().parse == nullptr || value.text() == nullptr))
    return make_enum(message, value);
  if (type().parse != nullptr) return parse(message, is_signal_ ? Value(std::string()) : value);
  throw ddml::Fault(site_.where,
                    fmt::format("{0} needs a {1}, not {2}. Give {1} an operator>>, or send it from "
                                "another C++ port; for that it must be serialisable.",
                                site_.title, type().name(), value.quoted()));
}

void Conversion::parse(void* message, const Value& value) const {
  const InputText input{value.to_string()};
  const ValueSink take = [&](const void* parsed) { type().copy(message, parsed); };
  try {
    port_.parser ? (*port_.parser)(input, take) : type().parse(input, take);
  } catch (const std::exception& error) {
    throw ddml::Fault(site_.where, fmt::format("{} cannot read {}: {}", site_.title, value.quoted(),
                                               error.what()));
  }
}

void Conversion::make_enum(void* message, const Value& value) const {
  const auto number = value.exact() != nullptr ? value.exact()->to_integer() : std::nullopt;
  const std::size_t size = std::min(type().size, sizeof(std::int64_t));
  // Either sign may be meant, until the enum prints itself.
  if (number && (size == sizeof *number || (*number >> (8 * size)) == 0 ||
                 (*number >> (8 * size - 1)) == -1)) {
    const std::size_t low = std::endian::native == std::endian::little ? 0 : sizeof *number - size;
    std::memcpy(std::memset(message, 0, type().size), reinterpret_cast<const char*>(&*number) + low,
                size);
    const std::string text = printed(type(), message);
    if (!is_whole_number(text) || text == std::to_string(*number)) return;
  }
  site_.refuse("the number of a " + type().name(), value);
}

}  // namespace exadevs::detail::component
