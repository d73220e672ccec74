#pragma once

#include <string>

namespace exadevs::detail {

// Writes a fraction in lowest terms, given its magnitude. Unsigned must hold ten times the
// denominator, and `digits` writes one in decimal.
template <class Unsigned, class Digits>
std::string fraction_text(bool negative, const Unsigned& numerator, const Unsigned& denominator,
                          Digits digits) {
  std::string text = negative ? "-" : "";
  Unsigned other_factors = denominator;
  while (other_factors % 2 == 0) other_factors /= 2;
  while (other_factors % 5 == 0) other_factors /= 5;
  if (other_factors != 1) return text + digits(numerator) + '/' + digits(denominator);

  text += digits(numerator / denominator);
  Unsigned rest = numerator % denominator;
  if (rest != 0) text += '.';
  while (rest != 0) {
    rest *= 10;
    text += static_cast<char>('0' + static_cast<int>(Unsigned(rest / denominator)));
    rest %= denominator;
  }
  return text;
}

}  // namespace exadevs::detail
