#pragma once

#include <exadevs/ddml/detail/value.hpp>

#include <compare>
#include <deque>
#include <ostream>

// The values of model files as C++ types, for what `exadevs export` writes. They compute, compare
// and print as they do in a file, and throw where a file's run would fail.
namespace exadevs::exported {

using Number = Time;
using Text = std::string;

inline const Number inf = Number::infinity();

/// 0.1_exact is a tenth.
template <char... Digits>
constexpr Number operator""_exact() {
  return literals::operator""_s<Digits...>();
}

/// A finite double, whose zero has no sign. Arithmetic with an exact number gives a Real.
class Real {
  struct Operand {
    Operand(const Real& real) : value(real.value_) {}
    Operand(const Number& exact) : value(exact.to_double()) {}
    Operand(std::int64_t whole) : value(static_cast<double>(whole)) {}

    double value;
  };

 public:
  Real() = default;
  explicit Real(double value) : value_(*ddml::Value(value).real()) {}

  double to_double() const { return value_; }
  auto fields() { return std::tie(value_); }

  friend Real operator+(Operand a, Operand b) { return Real(a.value + b.value); }
  friend Real operator-(Operand a, Operand b) { return Real(a.value - b.value); }
  friend Real operator*(Operand a, Operand b) { return Real(a.value * b.value); }
  friend Real operator/(Operand a, Operand b) { return Real(a.value / b.value); }
  friend Real operator%(Operand a, Operand b) { return remainder(a.value, b.value); }
  friend Real operator-(Real a) { return Real(-a.value_); }
  friend bool operator==(Operand a, Operand b) { return a.value == b.value; }
  friend std::partial_ordering operator<=>(Operand a, Operand b) { return a.value <=> b.value; }
  friend std::ostream& operator<<(std::ostream& out, const Real& real) {
    return out << ddml::Value(real.value_);
  }

 private:
  static Real remainder(double a, double b);

  double value_ = 0;
};

template <class T>
class List;

/// Any of the others, for what is not always of one kind.
class Value {
 public:
  Value() = default;
  explicit Value(ddml::Value value) : value_(std::move(value)) {}
  template <std::integral Integer>
  Value(Integer whole) : value_(Number(whole)) {}
  Value(bool truth) : value_(truth) {}
  Value(Number exact) : value_(std::move(exact)) {}
  Value(Real real) : value_(real.to_double()) {}
  Value(Text text) : value_(std::move(text)) {}
  Value(const char* text) : value_(Text(text)) {}
  template <class T>
  Value(const List<T>& list) {
    ddml::List items;
    for (const T& item : list) items.push_back(Value(item).value_);
    value_ = ddml::Value(std::move(items));
  }

  const ddml::Value& get() const { return value_; }
  auto fields() { return std::tie(value_); }

  friend Value operator+(const Value& a, const Value& b) { return a.combine('+', b); }
  friend Value operator-(const Value& a, const Value& b) { return a.combine('-', b); }
  friend Value operator*(const Value& a, const Value& b) { return a.combine('*', b); }
  friend Value operator/(const Value& a, const Value& b) { return a.combine('/', b); }
  friend Value operator%(const Value& a, const Value& b) { return a.combine('%', b); }
  friend Value operator-(const Value& a) { return Value().combine('-', a); }
  friend bool operator==(const Value& a, const Value& b) { return a.value_ == b.value_; }
  friend bool operator<(const Value& a, const Value& b) { return a.value_ < b.value_; }
  friend bool operator>(const Value& a, const Value& b) { return b < a; }
  friend bool operator<=(const Value& a, const Value& b) { return !(b < a); }
  friend bool operator>=(const Value& a, const Value& b) { return !(a < b); }
  friend std::ostream& operator<<(std::ostream& out, const Value& a) { return out << a.value_; }

 private:
  Value combine(char symbol, const Value& other) const;

  ddml::Value value_;
};

namespace detail {

/// An integer from 0 up to, and without, `end`.
std::size_t position(const Number& index, std::size_t end);
/// The value, if it is of one of these kinds.
const ddml::Value& of_kind(const Value& value, ddml::Kinds kinds);

}  // namespace detail

/// Adding or removing at either end takes constant time.
template <class T>
class List {
 public:
  using Item = T;

  List() = default;
  List(std::initializer_list<T> items) : items_(items) {}

  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  std::size_t size() const { return items_.size(); }
  T operator[](const Number& index) const { return items_[detail::position(index, size())]; }
  std::vector<T> to_vector() const { return {begin(), end()}; }

  void append(T item) { items_.push_back(std::move(item)); }
  void insert(const Number& index, T item) {
    items_.insert(begin() + detail::position(index, size() + 1), std::move(item));
  }
  void set(const Number& index, T item) {
    items_[detail::position(index, size())] = std::move(item);
  }
  void remove(const Number& index) { items_.erase(begin() + detail::position(index, size())); }

  auto fields() { return std::tie(items_); }

  friend List operator+(List a, const List& b) {
    a.items_.insert(a.end(), b.begin(), b.end());
    return a;
  }
  friend bool operator==(const List& a, const List& b) { return a.items_ == b.items_; }
  friend std::ostream& operator<<(std::ostream& out, const List& list) {
    return out << Value(list);
  }

 private:
  std::deque<T> items_;
};

/// The value as the type that it is already; nothing is rounded or parsed.
template <class T>
T as(const Value& value) {
  if constexpr (std::is_same_v<T, Value>) {
    return value;
  } else if constexpr (std::is_same_v<T, Number>) {
    return *detail::of_kind(value, ddml::kind::exact).exact();
  } else if constexpr (std::is_same_v<T, Real>) {
    return Real(*detail::of_kind(value, ddml::kind::real).real());
  } else if constexpr (std::is_same_v<T, bool>) {
    return *detail::of_kind(value, ddml::kind::boolean).boolean();
  } else if constexpr (std::is_same_v<T, Text>) {
    return *detail::of_kind(value, ddml::kind::text).text();
  } else {
    T list;
    for (const ddml::Value& item : *detail::of_kind(value, ddml::kind::list).list())
      list.append(as<typename T::Item>(Value(item)));
    return list;
  }
}

// The checks of domains.

inline Number whole(const Number& number) {
  if (!number.is_integer()) detail::of_kind(number, ddml::kind::integer);
  return number;
}

template <class T>
T one_of(const T& value, std::initializer_list<T> allowed) {
  for (const T& each : allowed) {
    if (each == value) return value;
  }
  throw ddml::ValueError(Value(value).get().quoted() + " is outside the domain " +
                         Value(List<T>(allowed)).get().quoted());
}

}  // namespace exadevs::exported
