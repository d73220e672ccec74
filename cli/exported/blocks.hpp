#pragma once

#include <exadevs/blocks/blocks.hpp>
#include <exadevs/cli/exported/modelling.hpp>
#include <exadevs/ddml/detail/native.hpp>

#include <ratio>

// The building blocks, for a program from `exadevs export`.
namespace exadevs::exported {

/// A value as a block's parameter, converted as a file's is: to a count, a truth value and so on.
template <class T>
T to(const Value& value, const std::optional<Time>& resolution = {}) {
  if constexpr (std::is_same_v<T, Value>) {
    return value;
  } else if constexpr (std::is_empty_v<T>) {
    return {};
  } else if constexpr (requires { typename T::allocator_type; } && !std::is_same_v<T, Text>) {
    T items;
    for (const Value& item : as<List<Value>>(value))
      items.push_back(to<typename T::value_type>(item));
    return items;
  } else {
    return ddml::Site{{}, "a building block", resolution}.as<T>(value.get());
  }
}

/// The enumerator at the position of a text among the names, whatever its letter case.
template <class Enum>
Enum choice(const Value& value, std::initializer_list<std::string> names) {
  return static_cast<Enum>(Arguments({{"choice", to_text(value), ""}}, {}).choice("choice", names));
}

/// For a TableGenerator.
template <class T>
std::vector<std::pair<Time, T>> timed_rows(const List<List<Value>>& table,
                                           const std::optional<Time>& resolution = {}) {
  std::vector<std::pair<Time, T>> rows;
  for (const List<Value>& row : table) {
    require(row.size() == 2, "a table needs rows of two items");
    rows.emplace_back(to_time(row[0], resolution), as<T>(row[1]));
  }
  return rows;
}

/// The function of a file's LookupTable, whose keys may be of several kinds.
template <class T>
auto look_up(const List<List<Value>>& table, const std::optional<Value>& fallback = {}) {
  return [table, fallback](const Value& key) {
    for (const List<Value>& row : table) {
      if (row[0] == key) return as<T>(row[1]);
    }
    if (fallback) return as<T>(*fallback);
    throw ddml::ValueError("the table has no key " + to_text(key) + ", and no default");
  };
}

namespace detail {

template <class T, class Carried, class Resolution>
class ConvertingInput : public Input<Carried> {
 public:
  using Input<Carried>::Input;

  T operator[](std::size_t index) const { return convert(Input<Carried>::operator[](index)); }
  T front() const { return (*this)[0]; }
  T back() const { return (*this)[this->size() - 1]; }
  auto begin() const { return boost::make_transform_iterator(Input<Carried>::begin(), convert); }
  auto end() const { return boost::make_transform_iterator(Input<Carried>::end(), convert); }

 private:
  static T convert(const Carried& message) {
    if constexpr (Resolution::num == 0) return to<T>(message);
    return to<T>(message, Time::ratio(Resolution::num, Resolution::den));
  }
};

template <class T, class Carried>
class ConvertingOutput : public Output<Carried> {
 public:
  using Output<Carried>::Output;

  void send(const T& message) {
    if constexpr (std::is_same_v<T, std::vector<Value>>) {
      List<Value> items;
      for (const Value& item : message) items.append(item);
      Output<Carried>::send(Carried(items));
    } else {
      Output<Carried>::send(Carried(message));
    }
  }
};

}  // namespace detail

/// A block's last template argument. With Number, the ports for counts, paths and signals carry
/// numbers. With Value, all ports carry values, and a real for a time is rounded to the resolution.
template <class Carried, class Resolution = std::ratio<0>>
struct Wiring : blocks::detail::Typed {
  template <class T>
  static constexpr bool converts =
      std::is_same_v<Carried, Value>
          ? !std::is_same_v<T, Value>
          : std::is_empty_v<T> || (std::is_integral_v<T> && !std::is_same_v<T, bool>);

  template <class T>
  using In =
      std::conditional_t<converts<T>, detail::ConvertingInput<T, Carried, Resolution>, Input<T>>;
  template <class T>
  using Out = std::conditional_t<converts<T>, detail::ConvertingOutput<T, Carried>, Output<T>>;

  static double real(const Value& number) { return exported::real(number).to_double(); }
  template <class N>
  static N plus(const N& a, const N& b) {
    detail::of_kind(a, ddml::kind::numeric);
    return a + b;
  }
  template <class N>
  static N number(const Time& time) {
    return time;
  }
};

}  // namespace exadevs::exported
