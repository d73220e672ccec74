#include <exadevs/cli/detail/trace/timescale.hpp>

namespace exadevs::detail {

bool Timescale::admit(const Time& time) {
  Time unit = time;
  for (Time rest = unit_; !rest.is_zero();) unit = std::exchange(rest, unit % rest);
  if (!unit.is_zero() && !(time / unit).to_integer()) return false;
  unit_ = unit;
  last_ = time;
  return true;
}

Timescale::Choice Timescale::choose() const {
  Time tick = 1;
  for (const char* name : {"1 s", "100 ms", "10 ms", "1 ms", "100 us", "10 us", "1 us", "100 ns",
                           "10 ns", "1 ns", "100 ps", "10 ps", "1 ps", "100 fs", "10 fs", "1 fs"}) {
    if ((unit_ % tick).is_zero() && (last_ / tick).to_integer()) return {tick, name};
    tick /= 10;
  }
  return {unit_, ""};
}

}  // namespace exadevs::detail
