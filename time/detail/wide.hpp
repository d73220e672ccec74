#pragma once

#include <exadevs/time/detail/raw.hpp>

#include <string>
#include <string_view>

// Arithmetic of unlimited size on finite operands, scaled or wide. Results are in lowest terms,
// and are wide only if they have no scaled form.
namespace exadevs::detail::wide {

Raw fraction(Int128 numerator, Int128 denominator);
Raw decimal(std::string_view digits, std::int64_t power_of_ten);

Raw add(Raw a, Raw b);
Raw subtract(Raw a, Raw b);
Raw multiply(Raw a, Raw b);
Raw divide(Raw a, Raw b);
Raw floor(Raw a);

// The integer nearest to seconds / resolution; a tie goes to the even one.
Raw nearest_count(double seconds, Raw resolution);

double to_double(Raw a);
std::string to_string(Raw a);

}  // namespace exadevs::detail::wide
