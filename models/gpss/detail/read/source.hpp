#pragma once

#include <exadevs/gpss/gpss.hpp>

#include <string>
#include <string_view>
#include <vector>

// Pieces of a program's text that know where they stand.
namespace exadevs::gpss {

/// A mistake in a program.
struct Fault : std::runtime_error {
  Fault(text::Place where, const std::string& message)
      : std::runtime_error(message), place(std::move(where)) {}

  text::Place place;
};

/// Collects mistakes, so that one reading shows several.
struct Findings {
  std::vector<Finding> all;
  std::size_t errors = 0;

  void warn(const text::Place& place, const std::string& message);
  /// A Fault in `action` becomes an error. Does nothing once there are too many.
  void attempt(const std::function<void()>& action);
};

struct Field {
  std::string text;
  text::Place place;

  bool empty() const { return text.empty(); }
  Field part(std::size_t first, std::size_t count = std::string::npos) const;
  Field trimmed() const;
  /// As names and keywords are compared: see `folded`.
  std::string word() const;
  /// In quotes, and cut short if it is long.
  std::string quoted() const;
  /// At each `separator` outside brackets and quotes. An empty field has no parts.
  std::vector<Field> split(std::string_view separators) const;
  /// Takes the name or the number at its start, and the blanks before that.
  Field take_word();
  [[noreturn]] void refuse(const std::string& message) const { throw Fault(place, message); }
};

bool is_blank(char c);
bool is_digit(char c);
/// Of a name; every character beyond ASCII counts.
bool is_letter(char c);
bool is_name(std::string_view text);
/// Such as K5, which is 5 in GPSS V.
bool is_card_constant(std::string_view word);
/// In upper case, with Latin letters for the Cyrillic ones of a word that could pass for Latin.
std::string folded(std::string_view word);

/// Where the operands end that begin `text`: at a semicolon, or at a blank that is outside brackets
/// and quotes and not beside a comma.
std::size_t end_of_operands(std::string_view text);

}  // namespace exadevs::gpss
