#include <exadevs/core/error.hpp>
#include <exadevs/core/time_types.hpp>
#include <exadevs/time/detail/words.hpp>

#include <fmt/core.h>

namespace exadevs {

Time TimeTraits<double>::to_exact(double time) { return Time::parse(fmt::format("{}", time)); }

SafeFloat<double> TimeTraits<SafeFloat<double>>::from_exact(const Time& time) {
  const T nearest = detail::SafeAccess::unchecked<T>(time.to_double());
  if (const Time rounded = to_exact(nearest); rounded != time) {
    throw detail::safe_float_error(Check::narrowing, "converting " + detail::abridged(time),
                                   detail::abridged(rounded));
  }
  return nearest.value();
}

Time TimeTraits<SafeFloat<double>>::to_exact(T time) { return detail::exact_time(time.value()); }

void detail::refuse_conversion(std::string_view what, const TimeError& error) {
  throw ModelError(fmt::format("{}, before time 0: {}", what, error.what()));
}

}  // namespace exadevs
