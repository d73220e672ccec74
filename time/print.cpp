#include <exadevs/time/detail/fraction_text.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/time.hpp>

#include <ostream>

namespace exadevs {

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
