#pragma once

#include <exadevs/time/time.hpp>

#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <string>
#include <string_view>

// Times that are written with symbols. The scale says what the symbols of a time stand for.
namespace exadevs::detail {

using Symbol = std::uint64_t;

struct Term {
  Symbol symbol;
  /// Rational, and not zero.
  Time coefficient;
};

/// A constant plus multiples of symbols. The constant is finite and of a simpler kind of time.
struct Combination {
  Time constant;
  /// In ascending order of symbol.
  boost::container::small_vector<Term, 3> terms;
};

namespace symbolic {

/// The constant itself if there is no term.
Time make(Combination combination, std::int64_t scale);
/// `time` must be symbolic.
const Combination& combination_of(const Time& time);

/// Whether two times are written alike, which asks nothing about what their symbols stand for.
bool same_form(const Time& a, const Time& b);

// At least one operand is symbolic, and none is infinite.
Time add(const Time& a, const Time& b);
Time subtract(const Time& a, const Time& b);
Time multiply(const Time& a, const Time& b);
Time divide(const Time& a, const Time& b);
Time floor(const Time& a);
Time floor_of_quotient(const Time& a, const Time& b);
std::optional<std::int64_t> to_integer(const Time& a);
double to_double(const Time& a);
std::string to_string(const Time& a);

// Here the other may be infinite.
int compare(const Time& a, const Time& b);
bool equal(const Time& a, const Time& b);
bool less(const Time& a, const Time& b);

/// The text that stands for an uncertain time in an archive, and what it stands for.
inline constexpr char stored_mark = '?';
std::string store(const Time& uncertain);
Time load(std::string_view stored);

}  // namespace symbolic
}  // namespace exadevs::detail
