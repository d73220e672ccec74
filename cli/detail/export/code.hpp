#pragma once

#include <exadevs/cli/detail/export/sorts.hpp>
#include <exadevs/cli/detail/export/source.hpp>
#include <exadevs/ddml/detail/source.hpp>

#include <optional>

namespace exadevs::detail::cpp {

/// C++'s operators, loosest first.
enum class Binding { choice, either, both, comparison, sum, product, prefix, primary };

/// A C++ expression.
struct Code {
  enum class Form {
    plain,
    bare,    ///< a literal such as 1 or "a", whose own type is not that of its sort
    choice,  ///< its parts are the condition and the two sides
    list,    ///< its parts are the items
  };

  std::string text;
  Sort sort = {};
  Binding binding = Binding::primary;
  Form form = Form::plain;
  /// A choice or a list is converted part by part.
  std::vector<Code> parts = {};
  std::optional<ddml::Value> constant = {};

  /// In brackets if it binds less tightly than that.
  std::string operand(Binding least) const { return binding < least ? '(' + text + ')' : text; }
};

/// Throws a Fault at `where` for a number that a program cannot spell.
Code constant(const ddml::Value& value, const ddml::Position& where = {});
Code call(const std::string& function, const Lines& arguments, const Sort& sort);
Code choice(const Code& condition, const Code& yes, const Code& no);
Code list_of(const std::vector<Code>& items);

/// With the very type of its sort, for where C++ would deduce one.
Code solid(const Code& code);
/// The program checks a conversion to a narrower sort.
Code converted(const Code& code, const Sort& sort);
/// The value as a port, a variable or a parameter of this domain holds it.
Code admitted(const Code& code, const ddml::Domain& domain);
/// As a Time.
Code duration(const Code& code, const std::optional<Time>& resolution);

/// `const T& name`, without the name if the body does not use it.
std::string parameter(const Sort& sort, const std::string& name, const std::string& body);

}  // namespace exadevs::detail::cpp
