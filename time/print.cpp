#include <exadevs/time/detail/fraction_text.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/time.hpp>

#include <ostream>

namespace exadevs {
namespace detail {

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::size_t shown = std::min(text.size(), longest);
  const auto continues_character = [](char c) { return (c & 0xC0) == 0x80; };
  while (shown > 0 && shown < text.size() && continues_character(text[shown])) --shown;

  std::string quoted = "'";
  for (const char c : text.substr(0, shown)) quoted += (c & 0xE0) == 0 || c == 0x7F ? '?' : c;
  return quoted + (shown < text.size() ? "...'" : "'");
}

std::string abridged(const Time& time) {
  constexpr std::size_t longest = 80;
  const std::string text = time.to_string();
  return text.size() <= longest ? text : text.substr(0, longest) + "...";
}

void refuse_operation(const Time& a, const char* operation, const Time& b, const char* reason) {
  const auto operand = [](const Time& time) {
    const std::string text = abridged(time);
    return text.find_first_of("+-*/", 1) == std::string::npos ? text : "(" + text + ")";
  };
  throw TimeError("cannot compute " + operand(a) + operation + operand(b) + ": " + reason);
}

}  // namespace detail

std::string Time::to_string() const {
  if (scale_ == 1) return std::to_string(ticks_);
  if (is_infinite()) return "inf";
  if (detail::is_symbolic(scale_)) return detail::symbolic::to_string(*this);
  if (is_wide()) return detail::wide::to_string(raw());
  const Raw lowest = detail::slow::lowest_terms(raw());
  return detail::fraction_text<detail::Uint128>(
      ticks_ < 0, detail::magnitude(lowest.ticks), lowest.scale,
      [](detail::Uint128 value) { return std::to_string(static_cast<std::uint64_t>(value)); });
}

std::string Time::to_text() const {
  return scale_ == detail::uncertain_scale ? detail::symbolic::store(*this) : to_string();
}

std::ostream& operator<<(std::ostream& out, const Time& time) { return out << time.to_string(); }

}  // namespace exadevs
