#pragma once

#include <exadevs/cli/exported/values.hpp>
#include <exadevs/core/random.hpp>

#include <algorithm>

// The functions of model files' expressions, under the same names where C++ allows it.
namespace exadevs::exported {

namespace detail {

/// Runs the very function that a file would.
Value builtin(std::string_view name, std::initializer_list<Value> arguments,
              Random* random = nullptr);

}  // namespace detail

// Numbers

template <class T>
T abs(const T& x) {
  return as<T>(detail::builtin("abs", {x}));
}
inline Number floor(const Value& x) { return as<Number>(detail::builtin("floor", {x})); }
inline Number ceil(const Value& x) { return as<Number>(detail::builtin("ceil", {x})); }
inline Number round(const Value& x, const Value& step = 1) {
  return as<Number>(detail::builtin("round", {x, step}));
}
inline Value pow(const Value& x, const Value& y) { return detail::builtin("pow", {x, y}); }
inline Value sqrt(const Value& x) { return detail::builtin("sqrt", {x}); }
inline Real real(const Value& x) { return as<Real>(detail::builtin("real", {x})); }
inline Real exp(const Value& x) { return as<Real>(detail::builtin("exp", {x})); }
inline Real log(const Value& x) { return as<Real>(detail::builtin("log", {x})); }
inline Real sin(const Value& x) { return as<Real>(detail::builtin("sin", {x})); }
inline Real cos(const Value& x) { return as<Real>(detail::builtin("cos", {x})); }
inline Text to_text(const Value& x) { return x.get().to_string(); }

// Lists

inline Number len(const Value& x) { return as<Number>(detail::builtin("len", {x})); }
template <class T>
Number len(const List<T>& list) {
  return list.size();
}
template <class T>
T first(const List<T>& list) {
  return list[0];
}
template <class T>
T last(const List<T>& list) {
  return list[len(list) - 1];
}
template <class T>
List<T> append(List<T> list, typename List<T>::Item item) {
  list.append(std::move(item));
  return list;
}
template <class T>
List<T> insert(List<T> list, const Number& index, typename List<T>::Item item) {
  list.insert(index, std::move(item));
  return list;
}
template <class T>
List<T> set(List<T> list, const Number& index, typename List<T>::Item item) {
  list.set(index, std::move(item));
  return list;
}
template <class T>
List<T> remove(List<T> list, const Number& index) {
  list.remove(index);
  return list;
}
template <class T>
List<T> rest(List<T> list) {
  return remove(std::move(list), 0);
}
template <class T>
List<T> slice(const List<T>& list, const Number& from, const Number& to) {
  return as<List<T>>(detail::builtin("slice", {list, from, to}));
}
template <class T>
Number find(const List<T>& list, const typename List<T>::Item& item) {
  const auto found = std::find(list.begin(), list.end(), item);
  return found == list.end() ? -1 : found - list.begin();
}
template <class T>
bool contains(const List<T>& list, const typename List<T>::Item& item) {
  return find(list, item) >= 0;
}
template <class T>
List<T> sort(const List<T>& list) {
  return as<List<T>>(detail::builtin("sort", {list}));
}
template <class T>
T min_of(const List<T>& list) {
  return as<T>(detail::builtin("min", {list}));
}
template <class T>
T max_of(const List<T>& list) {
  return as<T>(detail::builtin("max", {list}));
}
/// The sum of no reals is the exact 0, so only that of exact numbers has one type.
inline Value sum(const Value& list) { return detail::builtin("sum", {list}); }
inline Number sum(const List<Number>& list) { return as<Number>(sum(Value(list))); }
inline List<Number> range(const Number& count) {
  return as<List<Number>>(detail::builtin("range", {count}));
}
template <class T>
List<T> repeat(const T& item, const Number& count) {
  return as<List<T>>(detail::builtin("repeat", {item, count}));
}

// Draws

/// From any distribution that a file can name.
template <class T, class... Parameters>
T draw(Random& random, std::string_view name, const Parameters&... parameters) {
  return as<T>(detail::builtin(name, {Value(parameters)...}, &random));
}
inline Real uniform(Random& random, const Value& low, const Value& high) {
  return draw<Real>(random, "uniform", low, high);
}
inline Number uniform_integer(Random& random, const Value& low, const Value& high) {
  return draw<Number>(random, "uniform_integer", low, high);
}
inline Real exponential(Random& random, const Value& mean) {
  return draw<Real>(random, "exponential", mean);
}
inline Real normal(Random& random, const Value& mean, const Value& deviation) {
  return draw<Real>(random, "normal", mean, deviation);
}
inline bool chance(Random& random, const Value& probability) {
  return draw<bool>(random, "chance", probability);
}
template <class T>
T pick(Random& random, const List<T>& list) {
  return draw<T>(random, "pick", list);
}

}  // namespace exadevs::exported
