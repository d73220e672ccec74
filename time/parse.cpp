#include <exadevs/time/detail/irrational.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/time.hpp>

namespace exadevs {
namespace detail {
namespace {

constexpr std::size_t max_formula_length = 2000;

Time value_of(const Decimal& number, TimeUnit unit = {}) {
  return TimeAccess::adopt(slow::decimal(number, unit));
}

enum class Length { limited, unlimited };

void check_exponent(const Decimal& number) {
  if (std::abs(number.exponent) <= max_time_exponent) return;
  const std::string limit = std::to_string(max_time_exponent);
  throw TimeError("an exponent must be from -" + limit + " to " + limit);
}

class TimeReader {
 public:
  TimeReader(std::string_view text, Length length)
      : text_(text),
        rest_(text.substr(0, text.find_last_not_of(time_blanks) + 1)),
        length_(length) {}

  Time read() {
    try {
      return any_form();
    } catch (const TimeError& reason) {
      throw TimeError(quote(text_) + " is not a time: " + reason.what());
    }
  }

 private:
  Time any_form() {
    skip_blanks(rest_);
    if (rest_.empty()) fail("it is empty");
    if (irrational::is_formula(rest_)) return formula();
    const bool negative = take_minus_or_plus(rest_);
    if (same_word(rest_, "inf") || same_word(rest_, "infinity")) {
      if (negative) fail("there is no negative infinity");
      return Time::infinity();
    }
    const Time time = rest_.find(':') == std::string_view::npos ? quantity() : clock();
    return negative ? -time : time;
  }

  Time formula() {
    if (length_ == Length::limited && rest_.size() > max_formula_length)
      fail("a formula has at most " + std::to_string(max_formula_length) + " characters");
    const auto [value, is_sum] = irrational::take_formula(rest_, [](const Decimal& number) {
      check_exponent(number);
      return value_of(number);
    });
    const Time seconds = value_of({"1", {}}, unit());
    if (is_sum && !rest_.empty()) fail("a sum needs brackets before a unit, as in (1+pi) ms");
    return value * seconds;
  }

  // A unit applies to the whole of a fraction: 1/3 h is 20 minutes.
  Time quantity() {
    const Decimal top = number();
    skip_blanks(rest_);
    if (!take(rest_, '/')) return value_of(top, unit());
    skip_blanks(rest_);
    const Time bottom = value_of(number());
    skip_blanks(rest_);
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
      fail("expected a time such as 45, 0.1, 1e-9, 1/3, 250ms, 01:30:00, pi/2 or inf");
    }
    check_limits(result);
    return result;
  }

  TimeUnit unit() const {
    if (rest_.empty()) return {};
    // Written just so, these are the SI symbols for megaseconds and petaseconds.
    if (rest_ != "Ms" && rest_ != "Ps") {
      for (const auto& [name, unit] : time_units) {
        if (same_word(rest_, name)) return unit;
      }
    }
    fail(quote(rest_) + " is not a unit (fs, ps, ns, us, ms, s, min, h or d)");
  }

  void check_limits(const Decimal& number) const {
    if (length_ == Length::limited && number.digits() > max_time_digits) {
      fail("a number has at most " + std::to_string(max_time_digits) + " digits");
    }
    check_exponent(number);
  }

  [[noreturn]] static void fail(const std::string& reason) { throw TimeError(reason); }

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
