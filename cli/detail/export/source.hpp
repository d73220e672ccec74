#pragma once

#include <set>
#include <string>
#include <vector>

// Pieces of C++ text. Whatever users have written goes into the program through one of these.
namespace exadevs::detail::cpp {

using Lines = std::vector<std::string>;

/// Those that are empty are left out.
std::string joined(const Lines& parts, const std::string& separator = ", ");
/// An expression for these bytes: a string literal if that can hold them.
std::string literal(const std::string& text);
/// Whole lines, or nothing for an empty text.
std::string comment(const std::string& marker, const std::string& text);
/// Whether the code has this identifier outside its string literals.
bool mentions(const std::string& code, const std::string& name);
/// Indents by the braces that end and begin lines, and wraps the long ones.
std::string laid_out(const std::string& code);

/// Gives out identifiers that differ from one another, and from keywords and macros.
class Names {
 public:
  /// Also keeps clear of the words in `reserved`.
  explicit Names(const std::string& reserved = "");

  std::string lower_case(const std::string& wanted);
  std::string camel_case(const std::string& wanted);

 private:
  std::string unique(const std::string& name);

  std::set<std::string> taken_;
};

}  // namespace exadevs::detail::cpp
