#pragma once

#include <exadevs/cli/detail/export/exporter.hpp>

namespace exadevs::detail::cpp {

class Block;

/// How a building block of a file is made in C++. Letters stand for the types of its ports:
///
///   T  its items, and any port that is not listed     N  a time        C  a count, a path or a
///   signal R  its results                                    B  a boolean     S  a text Q
///   requests, whose values do not matter           L  a package     K  priorities, on no port
struct Recipe {
  /// In a file, and in C++.
  const char* name;
  const char* class_name;
  /// Its template's parameters before the wiring.
  const char* parameters;
  /// Such as "dt:N count:C"; "input-" is all the numbered ones.
  const char* ports;
  /// Those of the constructor.
  Lines (*arguments)(Block&);
  bool computes = false;
};

/// Null if the type has no form in C++.
const Recipe* find_recipe(const std::string& name);

/// One component's parameters, as a recipe asks for them.
class Block {
 public:
  /// What a parameter must become, if that is not the type of one of the letters.
  enum Need : char { time = 't', count = 'c', integer = 'i', truth = 'b', text = 's' };

  Block(Exporter& exporter, const ddml::Component& component, const Scope& scope)
      : exporter_(exporter), component_(component), type_(*component.type), scope_(scope) {}

  const std::string& name() const { return type_.name; }
  /// Whether it has a value, and whether the file gives it that.
  bool has(const std::string& parameter) const { return slot(parameter).written != nullptr; }
  bool is_given(const std::string& parameter) const;

  Code code(const std::string& parameter);
  /// "{}" if it has no value.
  std::string get(const std::string& parameter, char need);
  /// A designated initialiser, or nothing if the default holds.
  std::string field(const std::string& parameter, char need);
  std::string choice(const std::string& parameter, const std::string& enumeration,
                     const Lines& names);
  /// A lambda, or "{}". The letters of `takes` are the types of its arguments.
  std::string formula(const std::string& parameter, char gives, const std::string& takes);
  /// The same for one whose arguments are the items of a vector.
  std::string formula_of_operands(const std::string& parameter);

  /// The type of a letter, once it holds this sort too.
  Sort sort(char letter, const Sort& flowing = {}) {
    return exporter_.sorts.flow({&type_, letter}, flowing);
  }
  /// Empty if the file has none.
  std::string resolution() const;
  [[noreturn]] void refuse(const std::string& parameter, const std::string& cause) const;

  std::string construction(const Recipe& recipe);

 private:
  const ddml::Slot& slot(const std::string& parameter) const;
  Code as_needed(const Code& value, char need);
  std::string lambda(const std::string& parameter, char gives, const std::vector<Code>& arguments,
                     bool takes_vector);
  std::string wiring(const Recipe& recipe);

  Exporter& exporter_;
  const ddml::Component& component_;
  const ddml::Type& type_;
  const Scope& scope_;
};

}  // namespace exadevs::detail::cpp
