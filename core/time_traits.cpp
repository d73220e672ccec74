#include <exadevs/core/time_traits.hpp>

#include <fmt/core.h>

namespace exadevs {

Time TimeTraits<double>::to_exact(double time) { return Time::parse(fmt::format("{}", time)); }

}  // namespace exadevs
