#include <exadevs/time/detail/oracle.hpp>
#include <exadevs/time/interval.hpp>

#include <algorithm>

namespace exadevs {
namespace {

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

}  // namespace

std::optional<Interval> Interval::parse(std::string_view text,
                                        const std::function<std::string(std::string_view)>& spell) {
  text = without_blanks(text);
  const auto end_of = [&spell](std::string_view end) {
    Time time = spell ? Time::parse(spell(without_blanks(end))) : Time::parse(end);
    if (time.is_infinite()) throw TimeError("the ends of an interval must be finite");
    return time;
  };
  for (const std::string_view sign : {"\u00b1", "+/-", "+-"}) {
    const std::size_t at = text.find(sign);
    if (at == text.npos) continue;
    const Time middle = end_of(text.substr(0, at));
    const Time margin = end_of(text.substr(at + sign.size()));
    if (margin.is_negative()) throw TimeError("the margin of an interval must not be negative");
    return Interval{middle - margin, middle + margin};
  }

  const bool has_brackets = (text.starts_with('[') || text.starts_with('(')) &&
                            (text.ends_with(']') || text.ends_with(')'));
  const char separator = text.find(';') != text.npos ? ';' : ',';
  const std::size_t at = text.find(separator);
  if (!has_brackets || at == text.npos) return std::nullopt;
  if (at != text.rfind(separator)) {
    throw TimeError(
        "an interval has two ends. With decimal commas, part them by a semicolon: [1,5;3]");
  }
  Interval interval{end_of(text.substr(1, at - 1)),
                    end_of(text.substr(at + 1, text.size() - at - 2)), text.front() == '(',
                    text.back() == ')'};
  if (interval.upper < interval.lower)
    throw TimeError("the interval ends before it begins. Write the lower end first");
  if (interval.is_point() && !interval.contains(interval.lower))
    throw TimeError("the interval is empty, as its one point is an open end");
  return interval;
}

bool Interval::contains(const Time& time) const {
  return (lower_open ? lower < time : lower <= time) && (upper_open ? time < upper : time <= upper);
}

void Interval::include(const Interval& other) {
  if (other.lower < lower || (other.lower == lower && !other.lower_open)) {
    lower = other.lower;
    lower_open = other.lower_open;
  }
  if (upper < other.upper || (other.upper == upper && !other.upper_open)) {
    upper = other.upper;
    upper_open = other.upper_open;
  }
}

std::string Interval::to_string() const {
  if (is_point()) return lower.to_string();
  return (lower_open ? '(' : '[') + lower.to_string() + ',' + upper.to_string() +
         (upper_open ? ')' : ']');
}

Time apply_monotone(std::string_view name, const Time& time,
                    const std::function<Time(const Time&)>& function) {
  if (!detail::TimeAccess::is_uncertain(time)) return function(time);
  detail::Oracle& oracle = detail::Oracle::current();
  const Interval range = oracle.range(time);
  Interval image{function(range.lower)};
  image.include({function(range.upper)});
  if (image.upper.is_infinite())
    throw TimeError("'" + std::string(name) + "' has no finite bound on " + range.to_string());
  return oracle.enclose("applies '" + std::string(name) + "' to an uncertain number", {time},
                        image);
}

}  // namespace exadevs
