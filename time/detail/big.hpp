#pragma once

#include <exadevs/time/time.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <vector>

// Rational times as integers of any size, for this library's sources alone.
namespace exadevs::detail {

using BigInteger = boost::multiprecision::cpp_int;

struct BigFraction {
  BigInteger top;
  /// Positive.
  BigInteger bottom = 1;
};

/// In lowest terms. The time is finite and rational.
BigFraction fraction_of(const Time& time);
Time time_of(const BigFraction& fraction);

BigInteger floor_of(const BigFraction& fraction);
/// Correctly rounded.
double double_of(const BigFraction& fraction);

struct PrimePower {
  std::uint32_t prime;
  std::int64_t count;
};

/// Divides the primes below 2^16 out of `number`, which is positive.
std::vector<PrimePower> take_small_primes(BigInteger& number);

}  // namespace exadevs::detail
