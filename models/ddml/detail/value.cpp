#include <exadevs/ddml/detail/enclosure.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/value.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

namespace exadevs::ddml {
namespace {

std::size_t depth_of(const Value& value) {
  if (value.list() == nullptr) return 0;
  std::size_t deepest = 0;
  for (const Value& item : *value.list()) deepest = std::max(deepest, depth_of(item));
  return deepest + 1;
}

std::string shorten(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t shown = std::min(text.size(), longest);
  while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;
  std::string line;
  for (const char c : text.substr(0, shown)) line += (c & 0xE0) == 0 || c == 0x7F ? ' ' : c;
  // It would look like the space that it stands in for.
  for (std::size_t at = 0; (at = line.find("\u00a0", at)) != std::string::npos;)
    line.replace(at, 2, "<no-break space>");
  return shown < text.size() ? line + "..." : line;
}

/// Writes what the expression language would read back.
void write_literal(std::string& out, const Value& value) {
  if (const std::string* text = value.text()) {
    out += '\'';
    for (const char c : *text) out.append(c == '\'' ? 2 : 1, c);
    out += '\'';
  } else if (const List* list = value.list()) {
    out += '[';
    for (const Value& item : *list) {
      if (&item != list->begin()) out += ", ";
      write_literal(out, item);
    }
    out += ']';
  } else if (const Time* exact = value.exact()) {
    out += exact->to_string();
  } else if (const Time* uncertain = value.uncertain_real()) {
    out += uncertain->to_string();
  } else if (const double* real = value.real()) {
    out += fmt::format("{}", *real);
  } else {
    out += *value.boolean() ? "true" : "false";
  }
}

}  // namespace

std::string quote(std::string_view text) { return '\'' + shorten(text) + '\''; }

std::string describe(Kinds kinds) {
  static constexpr std::pair<Kinds, const char*> names[] = {{kind::any, "any value"},
                                                            {kind::numeric, "a number"},
                                                            {kind::exact, "an exact number"},
                                                            {kind::integer, "an integer"},
                                                            {kind::fraction, "a fraction"},
                                                            {kind::real, "a real"},
                                                            {kind::boolean, "a boolean"},
                                                            {kind::text, "a text"},
                                                            {kind::list, "a list"}};
  std::string words;
  for (const auto& [group, name] : names) {
    if ((kinds & group) != group) continue;
    words.append(words.empty() ? "" : " or ").append(name);
    kinds &= ~group;
  }
  return words;
}

Value::Value(double real) : tag_(Tag::real), real_(real == 0 ? 0.0 : real) {
  if (!std::isfinite(real)) throw ValueError("the result is not a finite real number");
}

Value::Value(std::string text) : tag_(Tag::text) {
  if (text.size() > limits::text_bytes)
    throw ValueError(fmt::format("a text may have at most {} bytes", limits::text_bytes));
  shared_ = std::make_shared<Shared>(Shared{std::move(text), {}});
}

Value::Value(List list)
    : tag_(Tag::list), shared_(std::make_shared<Shared>(Shared{{}, std::move(list)})) {}

Value Value::real_of(Time time) {
  if (!exadevs::detail::TimeAccess::is_uncertain(time)) return Value(time.to_double());
  Value real(std::move(time));
  real.tag_ = Tag::real;
  return real;
}

Value Value::to_real() const {
  if (tag_ == Tag::real) return *this;
  if (!is_uncertain()) return Value(to_double());
  return detail::enclose_monotone("makes a real of an uncertain number", *this,
                                  [](const Value& end) { return end.to_real(); });
}

std::string Value::identity() const {
  std::string body;
  if (const List* items = list()) {
    for (const Value& item : *items) body += item.identity();
  } else {
    body = is_uncertain() ? exadevs::detail::TimeAccess::to_text(exact_) : to_string();
  }
  return fmt::format("{},{},{}", static_cast<Kinds>(tag_), body.size(), body);
}

List& Value::edit_list() {
  if (shared_.use_count() > 1) shared_ = std::make_shared<Shared>(*shared_);
  return shared_->list;
}

std::string Value::to_string() const {
  if (text() != nullptr) return *text();
  std::string out;
  write_literal(out, *this);
  return out;
}

std::string Value::quoted() const {
  if (text() != nullptr) return quote(*text());
  return (tag_ == Tag::real ? "the real " : "") + shorten(to_string());
}

bool operator==(const Value& a, const Value& b) {
  if (a.exact() != nullptr && b.exact() != nullptr) return *a.exact() == *b.exact();
  if (a.text() != nullptr) return b.text() != nullptr && *a.text() == *b.text();
  if (a.boolean() != nullptr) return b.boolean() != nullptr && *a.boolean() == *b.boolean();
  if (a.list() != nullptr) return b.list() != nullptr && std::ranges::equal(*a.list(), *b.list());
  if (!b.is(kind::numeric)) return false;
  if (a.is_uncertain() || b.is_uncertain()) return detail::comparable(a) == detail::comparable(b);
  return a.to_double() == b.to_double();
}

bool operator<(const Value& a, const Value& b) {
  if (a.exact() != nullptr && b.exact() != nullptr) return *a.exact() < *b.exact();
  if (a.is(kind::numeric) && b.is(kind::numeric)) {
    if (!a.is_uncertain() && !b.is_uncertain()) return a.to_double() < b.to_double();
    return detail::comparable(a) < detail::comparable(b);
  }
  if (a.text() != nullptr && b.text() != nullptr) return *a.text() < *b.text();
  if (a.list() == nullptr || b.list() == nullptr)
    throw ValueError(fmt::format("{} and {} have no order", a.quoted(), b.quoted()));
  const auto [left, right] = std::ranges::mismatch(*a.list(), *b.list());
  return right != b.list()->end() && (left == a.list()->end() || *left < *right);
}

std::ostream& operator<<(std::ostream& out, const Value& value) { return out << value.to_string(); }

std::size_t List::weight_of(const Value& item) {
  if (const List* list = item.list()) return 1 + list->weight_;
  return 1 + (item.text() != nullptr ? item.text()->size() / 64 : 0);
}

void List::admit(const Value& item) {
  weight_ += weight_of(item);
  if (weight_ > limits::list_items)
    throw ValueError(fmt::format("a list may have at most {} items", limits::list_items));
  if (depth_of(item) >= limits::list_depth)
    throw ValueError(fmt::format("lists may be nested at most {} deep", limits::list_depth));
}

void List::insert(const Value* before, Value item) {
  admit(item);
  items_.insert(items_.begin() + (before - items_.data()), std::move(item));
}

void List::replace(std::size_t index, Value item) {
  weight_ -= weight_of((*this)[index]);
  admit(item);
  items_[first_ + index] = std::move(item);
}

void List::erase(std::size_t index) {
  weight_ -= weight_of((*this)[index]);
  if (index != 0) {
    items_.erase(items_.begin() + first_ + index);
    return;
  }
  items_[first_++] = Value();
  if (first_ >= size()) items_.erase(items_.begin(), items_.begin() + std::exchange(first_, 0));
}

}  // namespace exadevs::ddml
