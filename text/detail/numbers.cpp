#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/column.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/numbers.hpp>
#include <exadevs/text/error.hpp>

#include <array>

namespace exadevs::text {
namespace detail {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::array<std::string_view, 8> marks{".", ",",      " ",      "'",
                                                "’", "\u00A0", "\u2009", "\u202F"};

bool skip_one_of(std::string_view& rest, std::string_view characters) {
  if (rest.empty() || characters.find(rest.front()) == characters.npos) return false;
  rest.remove_prefix(1);
  return true;
}

bool skip_digits(std::string_view& rest) {
  const std::size_t before = rest.size();
  while (!rest.empty() && is_digit(rest.front())) rest.remove_prefix(1);
  return rest.size() < before;
}

bool skip_mark_before_digit(std::string_view& rest) {
  for (const std::string_view mark : marks) {
    if (rest.starts_with(mark) && rest.size() > mark.size() && is_digit(rest[mark.size()])) {
      rest.remove_prefix(mark.size());
      return true;
    }
  }
  return false;
}

// Visits each run of digits joined by marks, as in 2,5±0,5 or 00:01:30,5. Commas between
// brackets separate bounds or arguments, so the search ends at the first bracket.
template <class Visit>
void for_each_marked_number(std::string_view cell, Visit visit) {
  std::string_view rest = cell;
  skip_one_of(rest, "+-");
  if (rest.empty() || !is_digit(rest.front())) return;
  for (rest = rest.substr(0, rest.find_first_of("([{")); !rest.empty();) {
    const char* start = rest.data();
    if (!skip_digits(rest)) {
      rest.remove_prefix(1);
      continue;
    }
    const char* first_mark = rest.data();
    while (skip_mark_before_digit(rest)) skip_digits(rest);
    if (rest.data() != first_mark) visit(std::string_view(start, rest.data()));
  }
}

// The number's only mark if that is a point or a comma, else 0.
char decimal_mark(std::string_view number) {
  const std::size_t at = number.find_first_not_of(digits);
  const bool is_alone = at == number.find_last_not_of(digits);
  return is_alone && (number[at] == '.' || number[at] == ',') ? number[at] : '\0';
}

bool could_be_thousands(std::string_view number) {
  const std::size_t at = number.find_first_not_of(digits);
  return number.front() != '0' && at <= 3 && number.size() == at + 4;
}

}  // namespace

void NumberStyle::learn(std::string_view cell) {
  if (!allows_comma_) return;
  for_each_marked_number(cell, [&](std::string_view number) {
    const char mark = decimal_mark(number);
    if (mark == ',') has_comma_ = true;
    if (mark == 0 || could_be_thousands(number)) return;
    (mark == ',' ? proven_comma_ : proven_point_) = true;
  });
}

std::string NumberStyle::objection(std::string_view number) const {
  const char mark = decimal_mark(number);
  if (mark == 0)
    return " has thousands separators or is several numbers. Write one number without them.";
  if (mark == ',' && !allows_comma_) {
    return " has a comma in a comma-separated file. Use a decimal point and no thousands "
           "separator.";
  }
  const bool is_settled = mark == ',' ? proven_comma_ && !proven_point_
                                      : !has_comma_ && (proven_point_ || !expects_comma_);
  if (is_settled || !could_be_thousands(number)) return {};

  std::string whole(number);
  std::erase(whole, mark);
  const std::string cause =
      mark == ','  ? " is ambiguous: its comma may separate thousands."
      : has_comma_ ? " is ambiguous beside the file's decimal commas."
                   : " is ambiguous: between semicolons, its point may separate thousands.";
  return cause + " Write " + whole + " or " + std::string(number) + "0.";
}

std::string NumberStyle::plain(std::string_view cell, const std::string& file,
                               std::size_t line) const {
  std::string result(cell);
  for_each_marked_number(cell, [&](std::string_view number) {
    if (const std::string cause = objection(number); !cause.empty()) {
      throw InputError({file, line}, excerpt(number) + cause);
    }
    result[number.data() - cell.data() + number.find_first_not_of(digits)] = '.';
  });
  return result;
}

}  // namespace detail

bool is_number(std::string_view cell) {
  detail::skip_one_of(cell, "+-");
  bool has_digits = detail::skip_digits(cell);
  if (has_digits && detail::skip_one_of(cell, "/"))
    return detail::skip_digits(cell) && cell.empty();
  if (detail::skip_one_of(cell, ".") && detail::skip_digits(cell)) has_digits = true;
  if (has_digits && detail::skip_one_of(cell, "eE")) {
    detail::skip_one_of(cell, "+-");
    has_digits = detail::skip_digits(cell);
  }
  return has_digits && cell.empty();
}

}  // namespace exadevs::text
