#pragma once

#include <exadevs/time/detail/symbolic.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>

// Times whose symbols are irrational constants. The constants are linearly independent over the
// rationals, so each value has one form. Operands are finite, and rational or irrational.
namespace exadevs::detail::irrational {

// Each is empty if the result is no such combination, or passes a limit.
std::optional<Time> product(const Time& a, const Time& b);
/// `b` is not zero.
std::optional<Time> quotient(const Time& a, const Time& b);
std::optional<Time> square_root(const Time& a);

// Decided by enclosures.
int compare(const Time& a, const Time& b);
/// The floor of a / b, which need not itself be a time.
Time floor_of_quotient(const Time& a, const Time& b);
double to_double(const Time& a);

/// For code that a throw would leave half done. While one of these is the latest on its thread, an
/// order that the precision limit leaves open goes to `hear` as an error's text, and the comparison
/// follows a total order that is the same on every rank.
class Doubts {
 public:
  explicit Doubts(std::function<void(const char*)> hear = [](const char* /*error*/) {});
  Doubts(const Doubts&) = delete;
  Doubts& operator=(const Doubts&) = delete;
  ~Doubts();

 private:
  friend int compare(const Time& a, const Time& b);

  std::function<void(const char*)> hear_;
  const Doubts* outer_;
};

std::string to_string(const Time& a);

/// pi, or a constant that has been defined, in any letter case.
std::optional<Time> find_constant(std::string_view name);

/// Whether the text names a constant or a root, and so is for take_formula.
bool is_formula(std::string_view text);

struct Formula {
  Time value;
  bool is_sum;
};

/// Removes a formula such as 1+sqrt(2) from the front of `text`. Throws TimeError with the reason.
Formula take_formula(std::string_view& text, Time (*value_of)(const Decimal&));

}  // namespace exadevs::detail::irrational
