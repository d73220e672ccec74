#include <exadevs/time/detail/irrational.hpp>
#include <exadevs/time/detail/words.hpp>

namespace exadevs::detail::irrational {
namespace {

constexpr std::string_view pi_sign = "\u03c0";
constexpr std::string_view root_sign = "\u221a";
constexpr int max_nesting = 16;

class FormulaReader {
 public:
  FormulaReader(std::string_view& text, Time (*value_of)(const Decimal&))
      : rest_(text), value_of_(value_of) {}

  Formula sum() {
    const bool is_negative = accept("-");
    if (!is_negative) accept("+");
    Formula formula{is_negative ? -term() : term(), false};
    while (true) {
      const bool subtracts = accept("-");
      if (!subtracts && !accept("+")) return formula;
      formula = {subtracts ? formula.value - term() : formula.value + term(), true};
    }
  }

 private:
  bool accept(std::string_view wanted) {
    skip_blanks(rest_);
    if (!same_word(rest_.substr(0, wanted.size()), wanted)) return false;
    rest_.remove_prefix(wanted.size());
    return true;
  }

  void expect(std::string_view wanted) {
    if (!accept(wanted)) refuse('\'' + std::string(wanted) + '\'');
  }

  [[noreturn]] void refuse(const std::string& expected) const {
    throw TimeError("expected " + expected +
                    (rest_.empty() ? " at the end" : " at " + quote(rest_)));
  }

  Time term() {
    Time value = factor(false);
    while (true) {
      if (accept("*")) {
        value *= factor(false);
      } else if (accept("/")) {
        value /= factor(true);
      } else {
        return value;
      }
    }
  }

  /// A number may stand directly before a constant, as in 2pi.
  Time factor(bool is_operand) {
    if (accept("(")) return group();
    if (std::optional<Time> named = take_named()) return std::move(*named);
    const Decimal digits = take_decimal(rest_);
    if (digits.digits() == 0) refuse("a number, pi, e^pi, sqrt(...) or a defined constant");
    Time number = value_of_(digits);
    const std::optional<Time> named = take_named();
    if (!named) return number;
    if (is_operand)
      throw TimeError("a constant follows a divisor or a radicand; add '*' or brackets");
    return number * *named;
  }

  template <class Read>
  Time nested(Read read) {
    if (++depth_ > max_nesting)
      throw TimeError("it is nested more than " + std::to_string(max_nesting) + " deep");
    Time value = read();
    --depth_;
    return value;
  }

  Time group() {
    Time value = nested([this] { return sum().value; });
    expect(")");
    return value;
  }

  Time power_of_e(const Time& exponent) const {
    if (exponent != Time::pi()) throw TimeError("the only power of e that is built in is e^pi");
    return Time::exp_pi();
  }

  std::optional<Time> take_named() {
    if (accept(pi_sign)) return Time::pi();
    if (accept(root_sign)) return Time::sqrt(nested([this] { return factor(true); }));
    if (accept("e^")) return power_of_e(nested([this] { return factor(true); }));
    const std::string_view before = rest_;
    const std::string_view word = take_word(rest_);
    if (same_word(word, "sqrt") || same_word(word, "exp")) {
      expect("(");
      return same_word(word, "sqrt") ? Time::sqrt(group()) : power_of_e(group());
    }
    std::optional<Time> named = word.empty() ? std::nullopt : find_constant(word);
    if (!named) rest_ = before;
    return named;
  }

  std::string_view& rest_;
  Time (*value_of_)(const Decimal&);
  int depth_ = 0;
};

}  // namespace

bool is_formula(std::string_view text) {
  while (!text.empty()) {
    if (text.starts_with(pi_sign) || text.starts_with(root_sign)) return true;
    if (is_digit(text[0])) {
      take_decimal(text);
    } else if (const std::string_view word = take_word(text); word.empty()) {
      text.remove_prefix(1);
    } else if (same_word(word, "sqrt") || find_constant(word)) {
      return true;
    }
  }
  return false;
}

Formula take_formula(std::string_view& text, Time (*value_of)(const Decimal&)) {
  return FormulaReader(text, value_of).sum();
}

}  // namespace exadevs::detail::irrational
