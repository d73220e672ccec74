#pragma once

#include <exadevs/gpss/detail/run/state.hpp>

namespace exadevs::gpss {

/// What an entity's contents come to over the time since the last RESET, unfinished stays included.
struct Averages {
  const Usage& usage;
  double now;
  double span;

  double contents() const { return span > 0 ? usage.area_at(now) / span : 0; }
  double use_of(std::int64_t capacity) const {
    return capacity > 0 ? contents() / static_cast<double>(capacity) : 0;
  }
  double time(std::int64_t left_out = 0) const {
    const std::int64_t entries = usage.entries - left_out;
    return entries > 0 ? usage.area_at(now) / static_cast<double>(entries) : 0;
  }
};

/// By slot. One without a name has its number.
std::vector<std::string> entity_names(const Program& program, const State& state, Kind kind);

/// The standard report, at a reading of the clock that is not past the next event.
Figures report_at(const Program& program, const State& state, const Time& clock);

/// All that a run gives which ended at this DEVS time: the reports, and what the program wrote.
Figures outcome_at(const Program& program, const State& state, const Time& end);

}  // namespace exadevs::gpss
