#pragma once

#include <exadevs/time/time.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace exadevs {

/// The numbers between two ends, each of which is included unless it is open.
struct Interval {
  Time lower = {};
  Time upper = lower;
  bool lower_open = false;
  bool upper_open = false;

  /// Reads [1,3], (1,3], 2±1 or 2+-1, each end as Time::parse does; a semicolon may stand for the
  /// comma. Empty for text of any other form. Throws TimeError if it holds no number, or if an end
  /// is no finite time. `spell` may rewrite an end before it is read.
  static std::optional<Interval> parse(
      std::string_view text, const std::function<std::string(std::string_view)>& spell = {});

  bool is_point() const { return lower == upper; }
  bool contains(const Time& time) const;
  /// Grows until it holds `other` too.
  void include(const Interval& other);

  /// Such as [12,13), or for a point the time alone.
  std::string to_string() const;

  bool operator==(const Interval&) const = default;
};

/// `function(time)`, for a function that never falls or never rises, and that `name` alone stands
/// for. Where `time` is uncertain, --method bounds encloses the result by the function's values at
/// the two ends.
Time apply_monotone(std::string_view name, const Time& time,
                    const std::function<Time(const Time&)>& function);

}  // namespace exadevs
