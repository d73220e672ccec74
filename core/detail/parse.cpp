#include <exadevs/core/detail/parse.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/text/error.hpp>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace exadevs::detail {
namespace {

template <class Number>
std::errc read_whole(std::string_view text, Number& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return end == text.data() + text.size() ? error : std::errc::invalid_argument;
}

/// A number without a unit, such as +5, 2.0, 1e3 or 1/3.
std::optional<Time> exact_number(const std::string& text) {
  if (text.find_first_not_of("0123456789+-./eE") != std::string::npos) return std::nullopt;
  try {
    return Time::parse(text);
  } catch (const TimeError&) {
    return std::nullopt;
  }
}

template <class Integer>
Integer parse_integer(const InputText& input, Integer least, Integer most) {
  const std::optional<Time> number = exact_number(input.number());
  Integer value = 0;
  if (!number || read_whole(number->to_string(), value) != std::errc() || value < least ||
      value > most) {
    throw InputError(fmt::format("expected a whole number from {} to {}", least, most));
  }
  return value;
}

}  // namespace

std::int64_t parse_signed(const InputText& input, std::int64_t least, std::int64_t most) {
  return parse_integer(input, least, most);
}

std::uint64_t parse_unsigned(const InputText& input, std::uint64_t most) {
  return parse_integer<std::uint64_t>(input, 0, most);
}

template <class Real>
Real parse_real(const InputText& input) {
  const std::string text = input.number();
  Real value = 0;
  std::errc error = read_whole(text, value);
  if (error == std::errc::invalid_argument) {
    const std::optional<Time> number = exact_number(text);
    if (!number) throw InputError("expected a number");
    value = static_cast<Real>(number->to_double());
    const bool is_lost = std::isinf(value) || (value == 0 && !number->is_zero());
    error = is_lost ? std::errc::result_out_of_range : std::errc();
  }
  if (error != std::errc())
    throw InputError("the number is outside the range of a " + type_name(typeid(Real)));
  return value;
}

template float parse_real(const InputText&);
template double parse_real(const InputText&);
template long double parse_real(const InputText&);

bool parse_bool(const InputText& input) {
  for (const char* word : {"true", "yes", "1"}) {
    if (boost::iequals(input.text, word)) return true;
  }
  for (const char* word : {"false", "no", "0"}) {
    if (boost::iequals(input.text, word)) return false;
  }
  throw InputError("expected true or false");
}

char parse_char(const InputText& input) {
  if (input.text.size() != 1) throw InputError("expected one ASCII character");
  return input.text.front();
}

void require_no_value(const InputText& input) {
  if (input.text.empty() || input.text == "{}" || input.text == "1") return;
  throw InputError("its messages carry no value, so leave the cell empty");
}

void require_all_read(std::istream& stream, const std::type_info& type) {
  if (char rest = 0; stream.fail() || stream >> rest)
    throw InputError(fmt::format("expected one {}, as its operator>> reads it", type_name(type)));
}

}  // namespace exadevs::detail
