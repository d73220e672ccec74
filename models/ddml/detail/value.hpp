#pragma once

#include <exadevs/time/time.hpp>

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <stdexcept>
#include <string>
#include <tuple>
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
  explicit Value(Time exact) : exact_(std::move(exact)) {}
  /// Throws unless it is finite.
  explicit Value(double real);
  explicit Value(std::same_as<bool> auto truth) : tag_(Tag::boolean), truth_(truth) {}
  explicit Value(std::string text);
  explicit Value(List list);
  /// The real whose shortest decimal is `time`, which `explore` may have made uncertain.
  static Value real_of(Time time);

  // Each is null unless the value is of that kind.
  const Time* exact() const { return tag_ == Tag::exact ? &exact_ : nullptr; }
  const double* real() const {
    if (tag_ != Tag::real) return nullptr;
    // Only the exploration can say whether an uncertain real has one value.
    if (is_uncertain()) [[unlikely]]
      real_ = exact_.to_double();
    return &real_;
  }
  const bool* boolean() const { return tag_ == Tag::boolean ? &truth_ : nullptr; }
  const std::string* text() const;
  const List* list() const;

  bool is_uncertain() const { return exadevs::detail::TimeAccess::is_uncertain(exact_); }
  const Time* uncertain_real() const {
    return tag_ == Tag::real && is_uncertain() ? &exact_ : nullptr;
  }

  Kinds kind() const {
    if (tag_ != Tag::exact) return static_cast<Kinds>(tag_);
    return exact_.is_integer() ? kind::integer : kind::fraction;
  }
  /// Asks whether an exact number is whole only where `kinds` makes that matter.
  bool is(Kinds kinds) const {
    if (tag_ != Tag::exact) return (static_cast<Kinds>(tag_) & kinds) != 0;
    return (kinds & kind::exact) == kind::exact || (kind() & kinds) != 0;
  }

  /// Of a number of either kind.
  double to_double() const { return exact() != nullptr ? exact()->to_double() : *real(); }
  Value to_real() const;
  /// The list, copied first if another value shares it.
  List& edit_list();

  /// As outputs show it: a text has quotes only inside a list.
  std::string to_string() const;
  /// As errors show it: a text has quotes, and a long value is cut short.
  std::string quoted() const;
  /// The same only for values that nothing can tell apart.
  std::string identity() const;

  auto fields() { return std::tie(tag_, truth_, real_, exact_, shared_); }

 private:
  enum class Tag : std::uint8_t {
    exact = kind::exact,
    real = kind::real,
    boolean = kind::boolean,
    text = kind::text,
    list = kind::list
  };
  struct Shared;

  // Side by side rather than in a variant, so that copying one needs no dispatch on the tag.
  Tag tag_ = Tag::exact;
  bool truth_ = false;
  mutable double real_ = 0;
  Time exact_;
  std::shared_ptr<Shared> shared_;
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

struct Value::Shared {
  std::string text;
  List list;

  auto fields() { return std::tie(text, list); }
};

inline const std::string* Value::text() const {
  return tag_ == Tag::text ? &shared_->text : nullptr;
}
inline const List* Value::list() const { return tag_ == Tag::list ? &shared_->list : nullptr; }

/// `text` in single quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);

}  // namespace exadevs::ddml
