#pragma once

#include <exadevs/time/time.hpp>

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <stdexcept>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

namespace exadevs::ddml {

/// An operation does not suit its values. Whoever knows the place in the file adds it.
class ValueError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A set of kinds of value.
using Kinds = unsigned;

namespace kind {
inline constexpr Kinds integer = 1;
/// Any other exact number, infinity included.
inline constexpr Kinds fraction = 2;
inline constexpr Kinds real = 4;
inline constexpr Kinds boolean = 8;
inline constexpr Kinds text = 16;
inline constexpr Kinds list = 32;
inline constexpr Kinds exact = integer | fraction;
inline constexpr Kinds numeric = exact | real;
inline constexpr Kinds any = numeric | boolean | text | list;
}  // namespace kind

/// Such as "a number or a text".
std::string describe(Kinds kinds);

class List;

/// What variables hold and messages carry. Copies share a text or a list, and allocate nothing.
class Value {
 public:
  Value() = default;
  explicit Value(Time exact) : content_(std::move(exact)) {}
  /// Throws unless it is finite.
  explicit Value(double real);
  explicit Value(std::same_as<bool> auto truth) : content_(truth) {}
  explicit Value(std::string text);
  explicit Value(List list);

  // Each is null unless the value is of that kind.
  const Time* exact() const { return std::get_if<Time>(&content_); }
  const double* real() const { return std::get_if<double>(&content_); }
  const bool* boolean() const { return std::get_if<bool>(&content_); }
  const std::string* text() const { return pointee<const std::string>(); }
  const List* list() const { return pointee<List>(); }

  Kinds kind() const;
  /// Asks whether an exact number is whole only where `kinds` makes that matter.
  bool is(Kinds kinds) const {
    if (exact() != nullptr && (kinds & kind::exact) == kind::exact) return true;
    return (kind() & kinds) != 0;
  }

  /// Of a number of either kind.
  double to_double() const { return exact() != nullptr ? exact()->to_double() : *real(); }
  /// The list, copied first if another value shares it.
  List& edit_list();

  /// As outputs show it: a text has quotes only inside a list.
  std::string to_string() const;
  /// As errors show it: a text has quotes, and a long value is cut short.
  std::string quoted() const;

  auto fields() { return std::tie(content_); }

 private:
  template <class T>
  const T* pointee() const {
    const auto* shared = std::get_if<std::shared_ptr<T>>(&content_);
    return shared != nullptr ? shared->get() : nullptr;
  }

  std::variant<Time, double, bool, std::shared_ptr<const std::string>, std::shared_ptr<List>>
      content_;
};

/// An exact number equals the real that it rounds to. Otherwise different kinds are unequal.
bool operator==(const Value& a, const Value& b);
/// Orders two numbers, two texts, or two lists item by item. Throws for any other pair.
bool operator<(const Value& a, const Value& b);
std::ostream& operator<<(std::ostream& out, const Value& value);

/// Adding at the end and removing at either end take constant time, so a list serves as a queue.
class List {
 public:
  const Value* begin() const { return items_.data() + first_; }
  const Value* end() const { return items_.data() + items_.size(); }
  std::size_t size() const { return items_.size() - first_; }
  const Value& operator[](std::size_t index) const { return begin()[index]; }

  /// These throw if the list would pass the limits on size or nesting.
  void insert(const Value* before, Value item);
  void push_back(Value item) { insert(end(), std::move(item)); }
  void replace(std::size_t index, Value item);

  void erase(std::size_t index);
  void clear() { *this = {}; }

 private:
  static std::size_t weight_of(const Value& item);
  void admit(const Value& item);

  std::vector<Value> items_;
  /// The items before it have been removed.
  std::size_t first_ = 0;
  std::size_t weight_ = 0;
};

/// `text` in single quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);

}  // namespace exadevs::ddml
