#pragma once

#include <exadevs/time/time.hpp>

#include <string>

namespace exadevs::detail {

/// Finds the tick that makes every time of a VCD file a 63-bit integer, without rounding.
class Timescale {
 public:
  struct Choice {
    Time tick;
    /// Such as "10 ms"; empty if VCD has no name for the tick.
    std::string name;
  };

  /// Times come in ascending order. False, with nothing changed, if no tick could serve it too.
  bool admit(const Time& time);
  Choice choose() const;

 private:
  /// The greatest common divisor of the times.
  Time unit_;
  Time last_;
};

}  // namespace exadevs::detail
