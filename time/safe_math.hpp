#pragma once

#include <exadevs/time/safe_float.hpp>

#include <cmath>

// <cmath> for SafeFloat; call them without std::. They check for domain, pole and range errors.
// Their results are rounded as the plain functions' are, and that is no failure.
namespace exadevs {
namespace detail {

template <class T>
concept AnySafeFloat = is_safe_float<T>;

/// A function that `has_zero` at these operands gives 0 without having underflowed.
template <class Safe, class F, class... Operands>
Safe checked_call(const char* function, F plain, bool has_pole, bool has_zero,
                  Operands... operands) {
  const Safe result = SafeAccess::unchecked<Safe>(plain);
  const bool is_out_of_range =
      (std::isfinite(operands) && ...) &&
      (std::isinf(plain) || is_subnormal(plain) || (plain == 0 && !has_zero));
  const Check failed = (std::isnan(operands) || ...) ? Check::none
                       : std::isnan(plain)           ? Check::math_domain
                       : has_pole                    ? Check::math_pole
                       : is_out_of_range             ? Check::math_range
                                                     : Check::none;
  if (has_flag(SafeAccess::checks<Safe>, failed))
    SafeAccess::fail_in(function, failed, result, operands...);
  return result;
}

}  // namespace detail

// The conditions are on the plain operands x and y.
#define EXADEVS_SAFE_UNARY(name, has_pole, has_zero)                               \
  template <detail::AnySafeFloat Safe>                                             \
  Safe name(Safe number) {                                                         \
    const auto x = number.value();                                                 \
    return detail::checked_call<Safe>(#name, std::name(x), has_pole, has_zero, x); \
  }

#define EXADEVS_SAFE_BINARY(name, has_pole, has_zero)                                          \
  template <class A, class B, class Safe = std::conditional_t<detail::is_safe_float<A>, A, B>> \
  requires detail::AnySafeFloat<Safe> && detail::OperandsOf<Safe, A, B> Safe name(A a, B b) {  \
    const auto x = Safe(a).value();                                                            \
    const auto y = Safe(b).value();                                                            \
    return detail::checked_call<Safe>(#name, std::name(x, y), has_pole, has_zero, x, y);       \
  }

EXADEVS_SAFE_UNARY(abs, false, true)
EXADEVS_SAFE_UNARY(fabs, false, true)
EXADEVS_SAFE_UNARY(floor, false, true)
EXADEVS_SAFE_UNARY(ceil, false, true)
EXADEVS_SAFE_UNARY(trunc, false, true)
EXADEVS_SAFE_UNARY(round, false, true)
EXADEVS_SAFE_UNARY(sqrt, false, true)
EXADEVS_SAFE_UNARY(cbrt, false, true)
EXADEVS_SAFE_UNARY(exp, false, false)
EXADEVS_SAFE_UNARY(exp2, false, false)
EXADEVS_SAFE_UNARY(expm1, false, true)
EXADEVS_SAFE_UNARY(log, x == 0, true)
EXADEVS_SAFE_UNARY(log2, x == 0, true)
EXADEVS_SAFE_UNARY(log10, x == 0, true)
EXADEVS_SAFE_UNARY(log1p, x == -1, true)
EXADEVS_SAFE_UNARY(sin, false, true)
EXADEVS_SAFE_UNARY(cos, false, true)
EXADEVS_SAFE_UNARY(tan, false, true)
EXADEVS_SAFE_UNARY(asin, false, true)
EXADEVS_SAFE_UNARY(acos, false, true)
EXADEVS_SAFE_UNARY(atan, false, true)
EXADEVS_SAFE_UNARY(sinh, false, true)
EXADEVS_SAFE_UNARY(cosh, false, true)
EXADEVS_SAFE_UNARY(tanh, false, true)
EXADEVS_SAFE_UNARY(asinh, false, true)
EXADEVS_SAFE_UNARY(acosh, false, true)
EXADEVS_SAFE_UNARY(atanh, std::fabs(x) == 1, true)
EXADEVS_SAFE_UNARY(erf, false, true)
EXADEVS_SAFE_UNARY(erfc, false, false)
EXADEVS_SAFE_UNARY(tgamma, x == 0, false)
EXADEVS_SAFE_UNARY(lgamma, x <= 0 && std::isfinite(x) && x == std::floor(x), true)
EXADEVS_SAFE_BINARY(pow, x == 0 && y < 0, x == 0)
EXADEVS_SAFE_BINARY(atan2, false, x == 0)
EXADEVS_SAFE_BINARY(hypot, false, true)
EXADEVS_SAFE_BINARY(fmod, false, true)
EXADEVS_SAFE_BINARY(remainder, false, true)
EXADEVS_SAFE_BINARY(fmin, false, true)
EXADEVS_SAFE_BINARY(fmax, false, true)

#undef EXADEVS_SAFE_UNARY
#undef EXADEVS_SAFE_BINARY

bool isnan(detail::AnySafeFloat auto number) { return std::isnan(number.value()); }
bool isinf(detail::AnySafeFloat auto number) { return std::isinf(number.value()); }
bool isfinite(detail::AnySafeFloat auto number) { return std::isfinite(number.value()); }

}  // namespace exadevs
