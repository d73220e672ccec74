#pragma once

#include <exadevs/time/time.hpp>

#include <cstdint>

namespace exadevs::compat {

/// The shortest decimal that reads back as a finite double.
struct Decimal {
  explicit Decimal(double number);

  Time time() const;
  /// So few digits that no rounding error made them.
  bool is_short() const { return significand < 1'000'000'000'000; }

  bool is_negative = false;
  std::uint64_t significand = 0;
  int exponent = 0;
};

}  // namespace exadevs::compat
