#include <exadevs/time/detail/fraction_text.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/time.hpp>

#include <ostream>

namespace exadevs {

std::string Time::to_string() const {
  if (scale_ == 1) return std::to_string(ticks_);
  if (is_infinite()) return "inf";
  if (is_wide()) return detail::wide::to_string(raw());
  const Raw lowest = detail::slow::lowest_terms(raw());
  return detail::fraction_text<detail::Uint128>(
      ticks_ < 0, detail::magnitude(lowest.ticks), lowest.scale,
      [](detail::Uint128 value) { return std::to_string(static_cast<std::uint64_t>(value)); });
}

std::ostream& operator<<(std::ostream& out, const Time& time) { return out << time.to_string(); }

}  // namespace exadevs
