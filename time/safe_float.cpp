#include <exadevs/time/detail/big.hpp>
#include <exadevs/time/detail/float_checks.hpp>

#include <array>
#include <cctype>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <istream>

namespace exadevs {
namespace detail {
namespace {

template <class F>
std::string shortest_text(F value) {
  if (std::isnan(value)) return "nan";
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

const char* describe_failure(Check failed) {
  for (const auto& [group, text] : {
           std::pair(Check::overflow, "overflow"),
           std::pair(Check::underflow, "underflow"),
           std::pair(Check::inexact, "inexact rounding"),
           std::pair(Check::invalid, "invalid result"),
           std::pair(Check::division_by_zero, "division by zero"),
           std::pair(Check::math_domain, "domain error"),
           std::pair(Check::math_pole, "pole error"),
           std::pair(Check::math_range, "range error"),
           std::pair(Check::input, "not a finite number"),
           std::pair(Check::narrowing, "inexact rounding"),
       }) {
    if (has_flag(group, failed)) return text;
  }
  return "subnormal number";
}

}  // namespace

Time exact_time(double value) {
  if (std::isinf(value)) return Time::infinity();
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  const auto significand =
      static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), digits));
  exponent -= digits;
  if (exponent <= 0 && exponent > -63)
    return Time::ratio(significand, std::int64_t{1} << -exponent);
  const BigInteger power = BigInteger(1) << std::abs(exponent);
  return time_of(exponent < 0 ? BigFraction{significand, power} : BigFraction{significand * power});
}

std::string float_text(float value) { return shortest_text(value); }
std::string float_text(double value) { return shortest_text(value); }
std::string float_text(long double value) { return shortest_text(value); }

SafeFloatError safe_float_error(Check failed, const std::string& what, const std::string& result) {
  return {failed, std::string(describe_failure(failed)) + ": " + what + " gives " + result};
}

template <class F>
void read_float(std::istream& in, F& value) {
  if (!std::istream::sentry(in)) return;
  const int sign = in.peek() == '-' || in.peek() == '+' ? in.get() : 0;
  std::string word;
  while (in.good() && std::isalpha(in.peek()) != 0)
    word += static_cast<char>(std::tolower(in.get()));
  if (word.empty()) {
    if (sign != 0) in.unget();
    in >> value;
  } else if (word == "nan") {
    value = std::numeric_limits<F>::quiet_NaN();
  } else if (word == "inf" || word == "infinity") {
    value = sign == '-' ? -std::numeric_limits<F>::infinity() : std::numeric_limits<F>::infinity();
  } else {
    value = 0;
    in.setstate(std::ios::failbit);
  }
}

template void read_float(std::istream&, float&);
template void read_float(std::istream&, double&);
template void read_float(std::istream&, long double&);

}  // namespace detail

void on_fail::Abort::report(const SafeFloatError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  std::abort();
}

}  // namespace exadevs
