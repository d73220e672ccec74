#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/time.hpp>

#include <algorithm>
#include <array>

namespace exadevs {
namespace detail {
namespace {

constexpr std::string_view blanks = " \t\r\n";

struct NamedUnit {
  std::string_view name;
  TimeUnit unit;
};

// The micro sign and the Greek mu look alike, and keyboards give either.
constexpr std::array<NamedUnit, 11> units{{
    {"fs", {1, -15}},
    {"ps", {1, -12}},
    {"ns", {1, -9}},
    {"us", {1, -6}},
    {"\u00b5s", {1, -6}},
    {"\u03bcs", {1, -6}},
    {"ms", {1, -3}},
    {"s", {1, 0}},
    {"min", {60, 0}},
    {"h", {3600, 0}},
    {"d", {86400, 0}},
}};

char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

bool same_letter(char a, char b) { return lower_case(a) == lower_case(b); }

bool same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same_letter);
}

bool mentions(std::string_view text, std::string_view word) {
  return std::search(text.begin(), text.end(), word.begin(), word.end(), same_letter) != text.end();
}

// One short line, whatever the text holds.
std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::size_t shown = std::min(text.size(), longest);
  const auto continues_character = [](char c) { return (c & 0xC0) == 0x80; };
  while (shown > 0 && shown < text.size() && continues_character(text[shown])) --shown;

  std::string quoted = "'";
  for (const char c : text.substr(0, shown)) quoted += (c & 0xE0) == 0 || c == 0x7F ? '?' : c;
  return quoted + (shown < text.size() ? "...'" : "'");
}

Time value_of(const Decimal& number, TimeUnit unit = {}) {
  return TimeAccess::adopt(slow::decimal(number, unit));
}

enum class Length { limited, unlimited };

class TimeReader {
 public:
  TimeReader(std::string_view text, Length length)
      : text_(text), rest_(text.substr(0, text.find_last_not_of(blanks) + 1)), length_(length) {}

  Time read() {
    skip_blanks();
    if (rest_.empty()) fail("it is empty");
    const bool negative = take_minus_or_plus(rest_);
    if (same_word(rest_, "inf") || same_word(rest_, "infinity")) {
      if (negative) fail("there is no negative infinity");
      return Time::infinity();
    }
    const Time time = rest_.find(':') == std::string_view::npos ? quantity() : clock();
    return negative ? -time : time;
  }

 private:
  // A unit applies to the whole of a fraction: 1/3 h is 20 minutes.
  Time quantity() {
    const Decimal top = number();
    skip_blanks();
    if (!take(rest_, '/')) return value_of(top, unit());
    skip_blanks();
    const Time bottom = value_of(number());
    skip_blanks();
    if (bottom.is_zero()) fail("division by zero");
    return value_of(top, unit()) / bottom;
  }

  Time clock() {
    const auto field = [this] {
      return take(rest_, ':') ? take_digits(rest_) : std::string_view();
    };
    const Decimal hours{take_digits(rest_), {}};
    const Decimal minutes{field(), {}};
    Decimal seconds{field(), {}};
    if (take(rest_, '.')) seconds.fraction = take_digits(rest_);
    if (hours.whole.empty() || minutes.digits() != 2 || seconds.whole.size() != 2 ||
        !rest_.empty()) {
      fail("expected hours:minutes:seconds, as in 01:30:00");
    }
    if (minutes.whole >= "60" || seconds.whole >= "60")
      fail("minutes and seconds must be below 60");
    check_limits(hours);
    check_limits(seconds);
    return value_of(hours) * 3600 + value_of(minutes) * 60 + value_of(seconds);
  }

  Decimal number() {
    const Decimal result = take_decimal(rest_);
    if (result.digits() == 0) {
      fail_on_syntax("expected a time such as 45, 0.1, 1e-9, 1/3, 250ms, 01:30:00 or inf");
    }
    check_limits(result);
    return result;
  }

  TimeUnit unit() const {
    if (rest_.empty()) return {};
    // Written just so, these are the SI symbols for megaseconds and petaseconds.
    if (rest_ != "Ms" && rest_ != "Ps") {
      for (const auto& [name, unit] : units) {
        if (same_word(rest_, name)) return unit;
      }
    }
    fail_on_syntax(quote(rest_) + " is not a unit (fs, ps, ns, us, ms, s, min, h or d)");
  }

  void check_limits(const Decimal& number) const {
    if (length_ == Length::limited && number.digits() > max_time_digits) {
      fail("a number has at most " + std::to_string(max_time_digits) + " digits");
    }
    if (std::abs(number.exponent) > max_time_exponent) {
      const std::string limit = std::to_string(max_time_exponent);
      fail("an exponent must be from -" + limit + " to " + limit);
    }
  }

  void skip_blanks() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
  }

  [[noreturn]] void fail_on_syntax(const std::string& reason) const {
    const bool names_pi = mentions(text_, "pi") && !mentions(text_, "pico");
    if (names_pi || mentions(text_, "sqrt") || mentions(text_, "\u03c0")) {
      fail("irrational times (pi, sqrt) are not supported");
    }
    fail(reason);
  }

  [[noreturn]] void fail(const std::string& reason) const {
    throw TimeError(quote(text_) + " is not a time: " + reason);
  }

  std::string_view text_;
  std::string_view rest_;
  Length length_;
};

}  // namespace

Raw slow::decimal(const Decimal& number, TimeUnit unit) {
  if (const auto folded = fold(number, unit)) return *folded;
  const std::string digits = std::string(number.whole).append(number.fraction);
  const Time count = TimeAccess::adopt(wide::decimal(digits, number.power_of_ten(unit)));
  return TimeAccess::surrender(unit.factor == 1 ? count : count * unit.factor);
}

}  // namespace detail

Time Time::parse(std::string_view text) {
  return detail::TimeReader(text, detail::Length::limited).read();
}

Time Time::from_text(std::string_view text) {
  if (text.starts_with(detail::symbolic::stored_mark)) return detail::symbolic::load(text);
  return detail::TimeReader(text, detail::Length::unlimited).read();
}

}  // namespace exadevs
