#include <exadevs/uncertainty/detail/unknowns.hpp>

#include <numeric>

namespace exadevs::detail {

void Unknowns::align() {
  constexpr std::int64_t finest = 1'000'000'000;
  std::int64_t scale = 1;
  for (const Declared& unknown : declared) {
    for (const Time* end : {&unknown.range.lower, &unknown.range.upper}) {
      const std::int64_t own = TimeAccess::scale(TimeAccess::lowest_terms(*end));
      if (own > 0 && own <= finest && std::lcm(scale, own) <= finest) scale = std::lcm(scale, own);
    }
  }
  tick = Time::ratio(1, scale);
  for (Declared& unknown : declared) {
    match_scale(unknown.range.lower, tick);
    match_scale(unknown.range.upper, tick);
  }
}

}  // namespace exadevs::detail
